var s = "shelf", t = String(s);
t[0] = 'S';
show(s, t, String().size(), String(@a), String(-12), String(0.25));     //> shelf | Shelf | 0 | a | -12 | 0.25
String(NULL);                                   //! Exception: expected a String

// Each use of a constant makes a new string.
func fresh() { var text = "a"; text += "b"; return text; }
show(fresh(), fresh());                         //> ab | ab

show("a" == "a", "a" != "a", "a" < "b", "ab" <= "a", "b" >= "b", "b" > "ab");   //> 1 | 0 | 1 | 0 | 1 | 1
t = s;
show(s + "!", s += "s", t);                     //> shelf! | shelfs | shelfs
s + 1;                                          //! Exception: expected a String
s += @a;                                        //! Exception: expected a String

s = "abcdef";
show(s[0], s[-1], s.getAt(-6), "\377"[0]);      //> 97 | 102 | 97 | 255
s[6];                                           //! Exception: out of range
s[-7];                                          //! Exception: out of range
s[1.5];                                         //! Exception: expected an Int
s[0] = "x";                                     //! Exception: expected an Int
s.setAt(0, 256);                                //! Exception: out of range
show(s[1:3], s[:2], s[4:], s[-3:-1], s[:], s[6:6].size());  //> bc | ab | ef | de | abcdef | 0
s[3:2];                                         //! Exception: ends before it begins
s[0:7];                                         //! Exception: out of range
s[0] = 256 + 'X'; s.setAt(-1, 'Y'); s[1:3] = "---"; s[4:6] = '+';
show(s);                                        //> X---+Y
show(!!"", !!"a", "".empty(), "a".empty(), "abc".size());   //> 0 | 1 | 1 | 0 | 3

s = "ab"; s.resize(3); s.resize(5, '.'); show(s);           //> ab ..
s.resize(1); show(s);                                       //> a
s.append("bc"); s.append("xdez", 1, 2); s.append(1); s.append(2, '!'); show(s);    //> abcde !!
s.append("ab", 3);                              //! Exception: out of range
s.append(-1);                                   //! Exception: out of range
s.assign("drawer", 2); show(s); s.assign(3, 'z'); show(s);  //> awer | zzz
s.insert(1, "abc", 1, 1); s.insert(4, 2, '-'); s.insert(0, s); show(s);            //> zbzz--zbzz--
s.insert(13, "a");                              //! Exception: out of range
s.remove(1, 4); show(s); s.remove(3); show(s); s.remove(); show(s.size());         //> z-zbzz-- | z-z | 0
s = "abcdef";
s.replace(1, 2, "WXYZ", 1); show(s); s.replace(4, 99, 2, '*'); show(s);            //> aXYZdef | aXYZ**
t = "t"; s.swap(t); show(s, t);                 //> t | aXYZ**

s = "abcabc";
show(s.find("bc"), s.find("bc", 2), s.find("x"), s.find("", 6), s.find("", 7));    //> 1 | 4 | -1 | 6 | -1
show(s.find('c'), s.find('a', -3), s.rfind('a'), s.rfind('a', 2), s.rfind('a', -1));   //> 2 | 0 | 3 | 0 | -1
show(s.rfind("bc"), s.rfind("bc", 4), s.rfind("bc", 3), s.rfind("bc", 0));         //> 4 | 4 | 1 | -1
show(s.findFirstOf("cb"), s.findFirstOf('a', 1), s.findFirstOf(""));               //> 1 | 3 | -1
show(s.findLastOf("ab"), s.findLastOf('c', 4), s.findLastOf("x"));                 //> 4 | 2 | -1
show(s.findFirstNotOf("ab"), s.findFirstNotOf('a', 3), s.findFirstNotOf("abc"));   //> 2 | 4 | -1
show(s.findLastNotOf("bc"), s.findLastNotOf('c'), s.findLastNotOf('a', 0));        //> 3 | 4 | -1
s.find(256);                                    //! Exception: out of range

show(s.substr(), s.substr(4), s.substr(1, 2));  //> abcabc | bc | bc
s.substr(7);                                    //! Exception: out of range
s.substr(0, -1);                                //! Exception: out of range
s.toUpper(1, 2); show(s); s.toUpper(); s.toLower(4); show(s);                      //> aBCabc | ABCAbc
show("a".compare("c"), "c".compare("a"), "ab".compare("a"), "b".compare("abc", 1, 1));    //> -1 | 1 | 1 | 0
show("xab".compare(1, 2, "ab"), "xab".compare(1, 1, "yab", 1));                    //> 0 | -1
show("oak".getHashValue() == ("o" + "ak").getHashValue());                         //> 1
