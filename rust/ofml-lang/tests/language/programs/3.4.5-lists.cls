var l = List(1, 2, 3), m = @();
show(l, m, List(), l == @(1, 2, 3), l != [1, 2, 3], l[1:], l[-1]);     //> @(1, 2, 3) | @() | @() | 1 | 0 | @(2, 3) | 3
l[0] = 0; l.setAt(1, 5); l[2:] = [6, 7];
show(l, l.getAt(1), l.size(), l.empty(), !!l, !!m, l.front(), l.back());    //> @(0, 5, 6, 7) | 5 | 4 | 0 | 1 | 0 | 0 | 7
l.pushFront(@first); l.pushBack(@last);
show(l.popFront(), l.popBack());                //> @first | @last
m.popFront();                                   //! Exception: no element
l.insert(1, 2, 9); l.erase(3, 5); l.swap(m); show(l, m);    //> @() | @(0, 9, 9, 7)
l.swap([]);                                     //! Exception: expected a List

l = @(1, 2); m = @(7, 8, 9);
l.splice(1, m, 1, 3); show(l, m);               //> @(1, 8, 9, 2) | @(7)
l.splice(4, m); show(l, m);                     //> @(1, 8, 9, 2, 7) | @()
l.splice(4, l, 0, 2); show(l);                  //> @(9, 2, 1, 8, 7)
l.splice(0, m);                                 //! Exception: out of range

func isOdd(n) { return n % 2; }
func sameTen(a, b) { return a / 10 == b / 10; }
func lowerTen(a, b) { return a / 10 < b / 10; }
func half(n) { return 0.5; }

l = @(1, 2, 1, 3, 4); l.remove(1); show(l);     //> @(2, 3, 4)
l.removeIf(isOdd); show(l);                     //> @(2, 4)
l.removeIf(half);                               //! Exception: an Int from the predicate
l = @(1, @stop, 1); try { l.remove(1); } show(l);           //> @(@stop, 1)
l = @(1, 1, 2, 2, 2, 1); l.unique(); show(l);   //> @(1, 2, 1)
l = @(11, 15, 23, 12); l.unique(sameTen); show(l);          //> @(11, 23, 12)

l = @(1, 4); m = @(0, 2, 5); l.merge(m); show(l, m);        //> @(0, 1, 2, 4, 5) | @()
l = @(19, 30); l.merge(@(11, 20), lowerTen); show(l);       //> @(19, 11, 20, 30)
l = @("pear", "ash", "oak"); l.sort(); show(l);             //> @("ash", "oak", "pear")
l = @(25, 13, 21, 11, 5); l.sort(lowerTen); show(l);        //> @(5, 13, 11, 25, 21)
@(1, @a).sort();                                //! Exception: cannot be applied
l.reverse(); show(l);                           //> @(21, 25, 11, 13, 5)
