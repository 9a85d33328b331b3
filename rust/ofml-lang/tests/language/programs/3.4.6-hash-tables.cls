var h = Hash();
show(h.size(), h.empty(), !!h);                 //> 0 | 1 | 0

// Keys of different types are different keys.
h[1] = "int"; h[1.0] = "float"; h[@a] = "symbol"; h.setAt("a", "string"); h[0.0] = "zero";
show(h[1], h[1.0], h.getAt(@a), h["a"], h[-0.0], h.size(), !!h);    //> int | float | symbol | string | zero | 5 | 1
h[1] = "again";
show(h[1], h.size(), h.hasKey("a"), h.hasKey("b"));         //> again | 5 | 1 | 0
h[2];                                           //! Exception: no entry for the key `2`
h[[1]] = 1;                                     //! Exception: expected a key
h[NULL] = 1;                                    //! Exception: expected a key
h[Object()] = 1;                                //! Exception: has no member `getHashValue`

var keys = h.keys(), values = h.values(), index, matching = 0;
for (index = 0; index < keys.size(); index++) matching += h[keys[index]] == values[index];
show(typeOf(keys) == Vector, matching);         //> 1 | 5

h.remove(@a); show(h.hasKey(@a), h.size());     //> 0 | 4
h.remove(@a);                                   //! Exception: no entry
var other = Hash(); h.swap(other); show(h.size(), other.size());    //> 0 | 4
h.swap([]);                                     //! Exception: expected a Hash

class Size {
    var width;
    func initialize(given) { width = given; }
    func getHashValue() { return width / 100; }
    func operator==(other) { return width == other.width; }
}
class Depth : Size {}
h[Size(810)] = @a; h[Size(820)] = @b; h[Depth(810)] = @c; h[Size(810)] = @d;
show(h.size(), h[Size(810)], h[Size(820)], h[Depth(810)], h.hasKey(Size(830)));    //> 3 | @d | @b | @c | 0
h.remove(Size(810)); show(h.size(), h[Size(820)]);          //> 2 | @b
