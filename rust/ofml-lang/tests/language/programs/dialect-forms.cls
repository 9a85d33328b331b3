// `object.$(symbol)` is the member that a symbol names.
class Desk {
    public var width = 2;
    private var mSecret;
    func scaled(pBy) { return width * pBy; }
}
var desk = Desk(), key = @width;
desk.$(key) = 3; desk.$key += 1;
show(desk.$(Symbol("wid" + "th")), desk.$(@scaled)(10), "oak".$(@size)());  //> 4 | 40 | 3
desk.$(@mSecret);                                                       //! Exception: not accessible
desk.$(@height);                                                        //! Exception: has no member `height`
desk.$("width");                                                        //! Exception: expected a Symbol

// Variables may have an access in a function, and stand in the head of a loop and in a `case`.
func total(pAll) {
    public var sum = 0;
    private final var step = 1;
    for (var i = 0, n = 3; i < n; i += step) sum += i;
    for (var i = 0; i < 2; i++) sum += 10;
    foreach (var each; pAll) switch (each) { case 1: var more = 100; sum += more; break; }
    return sum;
}
show(total([1, 2, 1,]));                                                //> 223
func counting() { static var calls = 0; }                               //! Translation: not allowed in a function

/* A comment
   of several lines. */ show(6 /* here too */ / 2, "a/*" "*/b");        //> 3 | a/**/b
import ::cobra::math::*;
func ignoring(...) { return @done; }
show(ignoring(), ignoring(1, 2));                                       //> @done | @done

// A whole number serves as a count or an index, even if it is a `Float`.
show([5, 6, 7][2.0], Vector(2.0), "shelf".substr(1.0, 3.0), [5, 6, 7][1.0:], 6.0 & 3, 1 << 2.0);   //> 7 | [NULL, NULL] | hel | [6, 7] | 2 | 4
var heights = Hash(); heights[2] = @tall; show(heights[2.0]);           //> @tall
[5, 6, 7][1.5];                                                         //! Exception: expected an Int
/* no end                                                               //! Translation: comment that is not closed
