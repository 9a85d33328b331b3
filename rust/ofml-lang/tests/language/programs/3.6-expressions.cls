var a, b, v, trail = "";
func mark(letter, value) { trail += letter; return value; }

// 3.6.1: test context.
show(!0, !0.0, !2, !!2.5, !"", !![1]);          //> 1 | 1 | 0 | 1 | 1 | 1
if (NULL);                                      //! Exception: a number to test
if (@yes);                                      //! Exception: a number to test
if (Object());                                  //! Exception: has no member `operator!!`

// 3.6.3 and 3.6.4.
a = 5; b = 1.5; v = [1];
show(a++, a, --a, b--, ++b, v[0]++, ++v[0]);    //> 5 | 6 | 5 | 1.5 | 1.5 | 1 | 3
show(+a, -a, - -b, ~a, -Int::MIN_VALUE);        //> 5 | -5 | 1.5 | -6 | -2147483648
5++;                                            //! Translation: can be assigned
a = @a; a++;                                    //! Exception: cannot be applied
-NULL;                                          //! Exception: expected a number
~1.0;                                           //! Exception: expected an Int
a[0];                                           //! Exception: has no member `operator[]`
a();                                            //! Exception: something to call

func resolve(name) { var local = 1; $@local += 1; return $name; }
$@a = 9;
show(resolve(@local), resolve(@a), ($@sqrt)(4));            //> 2 | 9 | 2
$"a";                                           //! Exception: expected a Symbol
$@unknown;                                      //! Undefined: not defined

// 3.6.5 to 3.6.7.
show(7 / 2, -7 / 2, 7 % -2, -7 % 2, 7 / 2.0, -7.5 % 2);     //> 3 | -3 | 1 | -1 | 3.5 | -1.5
show(10 - 4 - 3, 2 + 3 * 4, (2 + 3) * 4, 24 / 4 / 2);       //> 3 | 14 | 20 | 3
1 + "a";                                        //! Exception: cannot be applied
show(1 << 4, -16 >> 2, -16 >>> 28, 1 << 32, -1 >> 40);      //> 16 | -4 | 15 | 0 | -1
1 << -1;                                        //! Exception: not defined
1.5 << 1;                                       //! Exception: cannot be applied

// 3.6.8 to 3.6.11.
show(1 < 2, 2 <= 2.0, 1 >= 2, 2.5 > 2, 0 < 9 < 5);          //> 1 | 1 | 0 | 1 | 1
1 < @a;                                         //! Exception: cannot be applied
NULL < 1;                                       //! Exception: cannot be applied
show(1 instanceof Int, 1 instanceof Float, 1 instanceof Object, "" instanceof Object);     //> 1 | 0 | 0 | 1
1 instanceof 1;                                 //! Exception: expected a Type
show(1 == 1.0, 1 != 2, @a == @b, NULL == NULL, 1 == NULL, NULL != "", [] == NULL);         //> 1 | 1 | 0 | 1 | 0 | 1 | 0
1 == "1";                                       //! Exception: cannot be applied
@a == "a";                                      //! Exception: cannot be applied
1 ~= 1;                                         //! Exception: cannot be applied
show(3 <? 2.5, 3 >? 4, 9 <? 5 >? 7, "b" <? "a", typeOf(1 <? 1.0) == Float);                //> 2.5 | 4 | 7 | a | 1
show(12 & 10, 12 ^ 10, 12 | 10);                //> 8 | 6 | 14
1 & 1.5;                                        //! Exception: cannot be applied

// Table 3.1, each level against the next.
show(1 << 1 + 1, 1 < 1 << 1, 0 == 1 < 0, 5 >? 2 == 2, 6 & 1 >? 2);     //> 4 | 1 | 1 | 5 | 2
show(1 ^ 3 & 2, 1 | 1 ^ 1, 0 && 0 | 1, 1 || 1 && 0, 0 || 1 ? 2 : 3);   //> 3 | 1 | 0 | 1 | 2

// 3.6.12 and 3.6.13.
show(2 && 3, 0 || 0.5, 0 && 1 / 0, 1 || 1 / 0, !(1 && 0), !(0 || 0));  //> 1 | 1 | 0 | 1 | 1 | 1
show(1 ? 2 : 1 / 0, 0 ? 1 : 0 ? 2 : 3);         //> 2 | 3

// 3.6.14 and 3.6.15.
show(a = b = 4, a += 2, a -= 1, a *= 4, a /= 3, a %= 4);    //> 4 | 6 | 5 | 20 | 6 | 2
show(a <<= 3, a >>= 1, a >>>= 1, a |= 3, a &= 6, a ^= 5);   //> 16 | 8 | 4 | 7 | 6 | 3
a + 1 = 2;                                      //! Translation: can be assigned
show((a = 1, a + 1));                           //> 2

// Operands run from left to right, but an assignment's right side runs first, and each runs once.
mark("a", 1) + mark("b", 2) * mark("c", 3);
mark("e", v)[mark("f", 0)] = mark("d", 1);
mark("h", v)[mark("i", 0)] += mark("g", 1);
show(trail, v);                                 //> abcdefghi | [2]
{
    var x = 1, w = [0, 0, 0];
    show(x + (x = 10), x++ + x, x < (x = 99));  //> 11 | 21 | 1
    x = 1; x += (x = 5); show(x);               //> 10
    x = 1; w[x++] = x; show(w);                 //> [0, 1, 0]
    x = x++; show(x);                           //> 2
    x = [x, x + 1 + x]; show(x);                //> [2, 5]
}
