class Kept : OiPart {
    public var mForm = @live;
    rule START_DUMP(pArg) { say([@START_DUMP, self]); mForm = @stored; return 0; }
    rule FINISH_DUMP(pArg) { say([@FINISH_DUMP, self]); mForm = @live; return 0; }
    rule START_EVAL(pArg) { say([@START_EVAL, self]); mForm = @overwritten; return 0; }
    rule FINISH_EVAL(pArg) { say([@FINISH_EVAL, self, mForm]); mForm = @live; return 0; }
}
var a = Kept(NULL, @a);
Kept(a, @b);
oiCopy(a);
//> [@START_DUMP, @a] | [@START_DUMP, @a.b] | [@FINISH_DUMP, @a.b] | [@FINISH_DUMP, @a]
var c = oiPaste(NULL, @c);
//> [@START_EVAL, @c] | [@START_EVAL, @c.b] | [@FINISH_EVAL, @c.b, @stored] | [@FINISH_EVAL, @c, @stored]
say(a.mForm, c.mForm);                              //> @live | @live
