// Each operator tells that it was called, and with what.
class Echo {
    func operator*(x) { return ["*", x]; }      func operator*=(x) { return ["*=", x]; }
    func operator/(x) { return "/"; }           func operator/=(x) { return "/="; }
    func operator%(x) { return "%"; }           func operator%=(x) { return "%="; }
    func operator+(x) { return ["+", x]; }      func operator+=(x) { return "+="; }
    func operator-(x) { return "-"; }           func operator-=(x) { return "-="; }
    func operator<<(x) { return "<<"; }         func operator<<=(x) { return "<<="; }
    func operator>>(x) { return ">>"; }         func operator>>=(x) { return ">>="; }
    func operator>>>(x) { return ">>>"; }       func operator>>>=(x) { return ">>>="; }
    func operator&(x) { return "&"; }           func operator&=(x) { return "&="; }
    func operator^(x) { return "^"; }           func operator^=(x) { return "^="; }
    func operator|(x) { return "or"; }          func operator|=(x) { return "or="; }
    func operator<(x) { return x; }             func operator<=(x) { return 0; }
    func operator>(x) { return x; }             func operator>=(x) { return 2.5; }
    func operator==(x) { return "true"; }       func operator!=(x) { return 7; }
    func operator~=(x) { return x; }            func operator~() { return "~"; }
    func operator-() { return "negated"; }      func operator!!() { return 0; }
    func operator++() { show("++e"); }          func operator++(dummy) { return ["e++", dummy]; }
    func operator--() { show("--e"); }          func operator--(dummy) { return "e--"; }
    func operator[](i) { return i + 1; }        func operator[](i, value) { show([i, value]); }
    func operator[:](b, e) { return [b, e]; }   func operator[:](b, e, value) { show([b, e, value]); }
    func operator()(all, ...) { return all; }   func size() { return 9; }
}

var e = Echo();
show(e * 2, e / 1, e % 1, e - 1, e << 1, e >> 1, e >>> 1);  //> ["*", 2] | / | % | - | << | >> | >>>
show(e & 1, e ^ 1, e | 1, ~e, -e, +e);          //> & | ^ | or | ~ | negated | ["+", <Echo>]
show(e *= 2, e /= 1, e %= 1, e += 1, e -= 1);   //> ["*=", 2] | /= | %= | += | -=
show(e <<= 1, e >>= 1, e >>>= 1, e &= 1, e ^= 1, e |= 1, e);    //> <<= | >>= | >>>= | &= | ^= | or= | <Echo>
show(e < 5, e <= 1, e > 0, e >= 1, e == 1, e != 1, e ~= "");    //> 1 | 0 | 0 | 1 | 1 | 1 | 0
show(e == NULL, !e, e <? 1, e >? 0);            //> 0 | 1 | <Echo> | 0
show(++e, --e, e++, e--);                       //> ++e | --e | <Echo> | <Echo> | ["e++", NULL] | e--
show(e[1], e[1:2], e[:], e(1, 2));              //> 2 | [1, 2] | [0, 9] | [1, 2]
show(e[1] = 5, e[2:] = 6, e[3] += 10);          //> [1, 5] | [2, 9, 6] | [3, 14] | 5 | 6 | 14

// Without operator methods, `==` is identity.
var plain = Object();
show(plain == plain, plain == Object(), plain != Object(), plain == 1);     //> 1 | 0 | 1 | 0
plain + 1;                                      //! Exception: has no member `operator+`
class A { static func operator+(x) {} }         //! Translation: cannot be static
class A { func operator*() {} }                 //! Translation: wrong number of parameters
class A { func operator[](a, b, c) {} }         //! Translation: wrong number of parameters
class A { func operator&&(x) {} }               //! Translation: can be redefined
class A { func operator<?(x) {} }               //! Translation: can be redefined
