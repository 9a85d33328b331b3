// Functions without a name.
var twice = func(x) { return 2 * x; };
show(twice(4), typeOf(twice) == Func, func(a, rest, ...) { return rest; }(1, 2, 3));    //> 8 | 1 | [2, 3]
var legs = @(3, 1, 2);
legs.removeIf(func(x) { return x == 1; });
show(legs);                                                             //> @(3, 2)

// They keep `self`, and the values that the variables around them had.
func adder(n) { var unused = [n]; return func(x, more, ...) { return x + n + more.size(); }; }
var plusOne = adder(1), plusTen = adder(10);
show(plusOne(1), plusTen(1, 0, 0), plusOne instanceof Func);            //> 2 | 13 | 1
func hiding(x) { return func(x) { return func() { return x; }; }(x + 1)(); }
show(hiding(1));                                                        //> 2
class Counter {
    private var mCount = 0;
    func ticker(pStep) { return func() { return mCount += pStep; }; }
}
var tick = Counter().ticker(3);
show(tick(), tick());                                                   //> 3 | 6
func outer() { func inner(x) { return x + 1; } return inner(inner(0)); }
show(outer());                                                          //> 2
{ var n = 0; func() { n = 1; }(); }                                     //! Translation: is final
plusOne();                                                              //! Exception: takes 1 or more arguments
var late = func() { return 1; }; return 2;                              //! Translation: only allowed in a function
