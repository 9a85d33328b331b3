final var pi = 3.141592653589793, e = 2.718281828459045, ln2 = 0.6931471805599453;
func near(a, b) { return fabs(a - b) < 1e-12; }

show(typeOf(1) == Int, typeOf("") == String, typeOf(@()) == List, typeOf(Hash()) == Hash);     //> 1 | 1 | 1 | 1

show(near(acos(-1), pi), near(asin(1), pi / 2), near(atan(1), pi / 4));     //> 1 | 1 | 1
show(near(atan2(1, -1), 3 * pi / 4), near(atan2(-1, 0), -pi / 2));          //> 1 | 1
show(near(cos(pi / 3), 0.5), near(sin(pi / 6), 0.5), near(tan(pi / 4), 1)); //> 1 | 1 | 1
show(near(cosh(ln2), 1.25), near(sinh(ln2), 0.75), near(tanh(ln2), 0.6));   //> 1 | 1 | 1
show(near(acosh(1.25), ln2), near(asinh(0.75), ln2), near(atanh(0.6), ln2));    //> 1 | 1 | 1
acos(1.1);                                      //! Exception: range of definition
asin(-2);                                       //! Exception: range of definition
atan2(0, 0);                                    //! Exception: range of definition
acosh(0.5);                                     //! Exception: range of definition
atanh(1);                                       //! Exception: range of definition

show(near(exp(1), e), near(log(e), 1), log10(1000));                        //> 1 | 1 | 3
show(exp(1000) == Float::HUGE_VAL, exp(-1000), log(0) == -Float::HUGE_VAL); //> 1 | 0 | 1
show(log10(0) == -Float::HUGE_VAL, sinh(-1000) == -Float::HUGE_VAL);        //> 1 | 1
show(frexp(12), frexp(0), ldexp(0.75, 4), modf(-2.25));     //> [0.75, 4] | [0, 0] | 12 | [-2, -0.25]
log(-1);                                        //! Exception: range of definition
log10(-1);                                      //! Exception: range of definition
ldexp(1, 1.5);                                  //! Exception: expected an Int

show(pow(2, 10), pow(-2, 3), pow(0, 0), sqrt(2.25), typeOf(sqrt(4)) == Float);  //> 1024 | -8 | 1 | 1.5 | 1
pow(-2, 0.5);                                   //! Exception: range of definition
pow(0, -1);                                     //! Exception: range of definition
sqrt(-1);                                       //! Exception: range of definition
sqrt("4");                                      //! Exception: expected a number

show(ceil(-1.5), floor(-1.5), fabs(-2), fmod(-7, 3), ::cobra::math::floor(1.5));    //> -1 | -2 | 2 | -1 | 1
fmod(1, 0);                                     //! Exception: range of definition
