# A first line that starts like this is a comment.
var _under_1 = 1, classy = 2, For = 3;
show(_under_1, classy, For);                    //> 1 | 2 | 3
var while;                                      //! Translation: expected a name
var goto;                                       //! Translation: expected a name
var transient;                                  //! Translation: expected a name
# but not here                                  //! Translation: found `#`

show(0, 42, 017, 0x1F, 0XfF, 2147483647);       //> 0 | 42 | 15 | 31 | 255 | 2147483647
show('A', '\n', '\'', '"', '\101', '\x41');     //> 65 | 10 | 39 | 34 | 65 | 65
2147483648;                                     //! Translation: not a valid constant
089;                                            //! Translation: not a valid constant
'ab';                                           //! Translation: not a valid constant

show(1.5, .25, 2.e1, 15E-1, 1.25e+2);           //> 1.5 | 0.25 | 20 | 1.5 | 125
show(typeOf(3.) == Float, typeOf(1e0) == Float);        //> 1 | 1
show(1e-999 == 0.0, 1e999 == Float::HUGE_VAL);          //> 1 | 1

var escapes = "\a\b\t\n\v\f\r\"\'\\", code;
foreach (code; escapes) show(code);             //> 7 | 8 | 9 | 10 | 11 | 12 | 13 | 34 | 39 | 92
show("\1011", "\x000041z", "a // b");           //> A1 | Az | a // b
"\400";                                         //! Translation: not a valid constant
"\x100";                                        //! Translation: not a valid constant

show(@oak, @_1, @default);                      //> @oak | @_1 | @default
@1;                                             //! Translation: found `@`
"open;                                          //! Translation: not closed
