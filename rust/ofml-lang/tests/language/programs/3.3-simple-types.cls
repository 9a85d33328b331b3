var nothing;
show(nothing, typeOf(NULL) == Void, Void());    //> NULL | 1 | NULL

show(Int::MIN_VALUE, Int::MAX_VALUE);           //> -2147483648 | 2147483647
show(Int(), Int(7), Int(2.9), Int(-2.9));       //> 0 | 7 | 2 | -2
show(Int("12"), Int("010"), Int("0x10"), Int("-5"));    //> 12 | 8 | 16 | -5
show(Int(@a) == Int(@a), Int(@a) == Int(@b));   //> 1 | 0
Int("1.5");                                     //! Exception: is not an Int
Int("");                                        //! Exception: is not an Int
Int("2147483648");                              //! Exception: is not an Int
Int(NULL);                                      //! Exception: expected an Int
Int::MAX_VALUE = 1;                             //! Translation: is final

show(Float() == 0.0, Float(3) / 2, Float("2.5e1"), Float("-.5"));   //> 1 | 1.5 | 25 | -0.5
show(Float::MIN_VALUE < -1.7e308, Float::MAX_VALUE > 1.7e308);      //> 1 | 1
Float("inf");                                   //! Exception: is not a Float
Float(@a);                                      //! Exception: expected a number

// Sums and differences keep their lowest bits.
show(Int::MAX_VALUE + 1, Int::MIN_VALUE - 1);   //> -2147483648 | 2147483647
show(1 + 0.5, typeOf(2 * 1.0) == Float);        //> 1.5 | 1
show(1e308 * -10 == -Float::HUGE_VAL, 1e-300 * 1e-300 == 0);        //> 1 | 1
1 / 0;                                          //! Exception: division by zero
1 % 0;                                          //! Exception: division by zero
1.0 / 0.0;                                      //! Exception: division by zero
Float::HUGE_VAL - Float::HUGE_VAL;              //! Exception: not defined

// With an Int on the left, a combined assignment calculates in Int.
var whole = 10, broken = 10.0;
whole *= 1.9;
broken /= 4;
show(whole, broken);                            //> 10 | 2.5

show(Symbol("foo") == @foo, Symbol(@foo), String(Symbol("two words")));     //> 1 | @foo | two words
show((@a < @b) != (@b < @a), @a <= @a, (@a <? @b) != (@a >? @b));           //> 1 | 1 | 1
Symbol();                                       //! Exception: takes 1 argument
Symbol(1);                                      //! Exception: expected a Symbol

// Simple values are copied; references are shared.
func change(number, vector) { number++; vector[0]++; }
var number = 1, vector = [1];
change(number, vector);
show(number, vector);                           //> 1 | [2]
