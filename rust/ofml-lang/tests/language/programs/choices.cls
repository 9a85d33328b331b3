// What the standard leaves to the implementation, as the manual settles it.

// A Float becomes a string as with C's `%.15g`.
show(String(2.0), String(0.1 + 0.2), String(1.0 / 3));      //> 2 | 0.3 | 0.333333333333333
show(String(0.0001), String(0.00001), String(-1.5e20));     //> 0.0001 | 1e-05 | -1.5e+20

// An internal exception is a String.
try { 1 / 0; } catch (String message) { show(message); }    //> division by zero

// A name that cannot be bound fails only when it is reached.
func rarely(isRare) { return isRare ? xOiVendorFunction() : @fine; }
show(rarely(0));                                //> @fine

// A hash table keeps its own copy of a string key.
var key = "a", table = Hash();
table[key] = 1; key += "b";
show(table.hasKey("a"), table.hasKey(key));     //> 1 | 0

// Strings are bytes, and constants are UTF-8.
show("ä".size(), "Tür", "\344", "a\0b".size()); //> 2 | Tür | ä | 3

var ring = [1];
ring.pushBack(ring);
show(ring, table);                              //> [1, ...] | {"a": 1}
class Longer : Vector {}                        //! Translation: is final
