var a = 1, b, c = a + 1;
show(a, b, c);                                  //> 1 | NULL | 2
var a;                                          //! Translation: already defined

// The compiler handles definitions, so their order does not matter.
show(isEven(10), isEven(7));                    //> 1 | 0
func isEven(n) { return n == 0 ? 1 : isOdd(n - 1); }
func isOdd(n) { return n == 0 ? 0 : isEven(n - 1); }
isEven();                                       //! Exception: takes 1 argument, not 0
isEven(1, 2);                                   //! Exception: takes 1 argument, not 2

func gather(first, rest, ...) { return [first, rest]; }
show(gather(1), gather(1, 2, 3));               //> [1, []] | [1, [2, 3]]
gather();                                       //! Exception: takes 1 or more arguments
func wrong(..., a) {}                           //! Translation: expected `)`

native func elsewhere();
elsewhere(1, 2);                                //! Exception: no implementation

// A name becomes valid after its initialization expression.
{
    var a = a + 10;
    { var a = a + 100; show(a); }               //> 111
    show(a);                                    //> 11
}
show(a);                                        //> 1
{ var twice; var twice; }                       //! Translation: already defined
{ var inner; } inner;                           //! Undefined: `inner` is not defined
{ class Nested {} }                             //! Translation: not allowed here
{ class Nested {} }                             //! Translation: not allowed here
if (1) var alone;                               //! Translation: not allowed here

// The empty statement, and the end of the file in place of a semicolon.
;;
show(@end)                                      //> @end
