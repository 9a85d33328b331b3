var grid = Vector(2, 3), v = [1, "two", @three];
grid[0][1] = 5;
show(Vector(2), grid, Vector(1, 1, 2), []);     //> [NULL, NULL] | [[NULL, 5, NULL], [NULL, NULL, NULL]] | [[[NULL, NULL]]] | []
Vector(-1);                                     //! Exception: out of range

show([1, [2]] == [1.0, [2]], [1] == [1, 2], [1] != [2], [1, 2] == @(1, 2));     //> 1 | 0 | 1 | 1
show([1, 2] == [0, @stops_before]);             //> 0
[1] == [@a];                                    //! Exception: cannot be applied
[1] == 1;                                       //! Exception: expected a sequence

show(v[1], v[-1], v.getAt(0), v.front(), v.back(), v.size());   //> two | @three | 1 | 1 | @three | 3
v[3];                                           //! Exception: out of range
v[@a] = 1;                                      //! Exception: expected an Int
v = [0, 1, 2, 3];
v[-1] = 9; v.setAt(0, 8);
show(v[1:3], v[-2:], v[:0], v);                 //> [1, 2] | [2, 9] | [] | [8, 1, 2, 9]
v[1:3] = @(5); show(v);                         //> [8, 5, 9]
v[1:1] = v; show(v);                            //> [8, 8, 5, 9, 5, 9]
v[2:1];                                         //! Exception: ends before it begins
v[0:1] = 1;                                     //! Exception: expected a sequence

show(!![], !![0], [].empty(), [0].empty());     //> 0 | 1 | 1 | 0
[].front();                                     //! Exception: no element
[].back();                                      //! Exception: no element
[].popBack();                                   //! Exception: no element
v = [1]; v.pushBack(2); v.pushBack(3); show(v.popBack(), v);    //> 3 | [1, 2]
v.insert(1, @a); v.insert(3, 2, 0); show(v);    //> [1, @a, 2, 0, 0]
v.insert(6, 0);                                 //! Exception: out of range
v.erase(0); v.erase(1, 3); v.erase(2, 2); show(v);              //> [@a, 0]
v.erase(2);                                     //! Exception: out of range
v.erase(-1);                                    //! Exception: out of range
var other = [7]; v.swap(other); show(v, other); //> [7] | [@a, 0]
v.swap(@(1));                                   //! Exception: expected a Vector
v.pushFront(1);                                 //! Exception: has no member
