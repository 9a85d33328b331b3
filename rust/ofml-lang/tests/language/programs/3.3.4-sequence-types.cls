class Squares {
    func size() { return 3; }
    func operator[](index) { return index * index; }
    func operator[](index, value) {}
}

var element, all = [7, 7];
foreach (element; Squares()) show(element);     //> 0 | 1 | 4
show([0, 1, 4] == Squares(), @(0, 1) == Squares(), [97] == "a");    //> 1 | 0 | 1
all[1:1] = Squares();
show(all);                                      //> [7, 0, 1, 4, 7]
foreach (element; 5);                           //! Exception: expected a sequence
foreach (element; Object());                    //! Exception: has no member `size`
