// `eval` runs a text as if it stood in its place.
var width = 2, sizes = [1, 2, 3];
show(eval("width * 3"), eval("sizes[" + String(1) + "]"), eval(""), eval("@OAK;"));     //> 6 | 2 | NULL | @OAK
show(eval("var sum = 0, x; foreach (x; sizes) sum += x; sum"), eval("eval(\"1 + 1\")"));    //> 6 | 2

// It can be assigned to.
eval("width") = 5; eval("sizes[0]") = 7; eval("width") += 2; eval("width")++;
show(width, sizes);                                                     //> 8 | [7, 2, 3]

// It sees local variables, `self` and private members, and what it changes stays changed.
class Shelf {
    private var mDepth = 3;
    func grow(pBy) {
        var tOld = mDepth, tSeen;
        eval("mDepth") = eval("tOld + pBy");
        eval("tSeen = self.mDepth");
        try { eval("tOld = 0; 1 / tOld"); } catch (&e: Error) {}
        return [tSeen, tOld, pBy + eval("pBy = 100")];
    }
}
show(Shelf().grow(4));                                                  //> [7, 0, 104]
func later() { return 9; }
var run = eval, made = eval("func(x) { return x + later(); }");
show(run("width"), eval("later()"), made(1), eval("2"), made(2));       //> 8 | 9 | 10 | 2 | 11

// A class's own `eval` is an ordinary method.
class Parser { func eval(pText) { return pText.size(); } func test() { return eval("1 + 1"); } }
show(Parser().test());                                                  //> 5

try { eval("1 +"); } catch (&e: Error) { show(e.what); }                //> in the text of `eval`: expected an expression, found the end of the file
eval("Shelf().mDepth");                                                 //! Exception: not accessible
eval("\n\n1 / 0");                                                      //! Exception: division by zero
eval("1 + 1") = 2;                                                      //! Translation: can be assigned to
eval(3);                                                                //! Exception: expected a String
{ final var fixed = 1; eval("fixed") = 2; }                             //! Translation: is final
