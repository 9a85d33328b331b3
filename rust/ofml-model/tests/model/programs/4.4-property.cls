class Table : OiPart {
    var mLegs = 4;
    func setLegs(pLegs) { mLegs = pLegs; }
    func getLegs() { return mLegs; }
    func propsChanged(pKeys, pDoChecks) {
        say([pKeys, pDoChecks, mLegs]);
        if (mLegs == 1) setupProperty(@Foot, ["Foot", NULL, NULL, NULL, "b"], NULL);
        if (mLegs == 2) getDynamicProps()[@Top] = "tilted";
        return mLegs != 2;
    }
}
var t = Table(NULL, @t);
say(t.hasProperties(), t.getPropertyDef(@Legs), t.getPropertyPos(@Legs));   //> 0 | NULL | NULL
t.setupProperty(@Note, ["Note", NULL, 20, NULL, "s"], NULL);
t.setupProperty(@Legs, ["Legs", 1, 6, "%d", "i"], 0);
t.setupProperty(@Top, ["Top", NULL, NULL, NULL, "ch @A @B"], 1);
say(t.hasProperties(), t.hasProperty(@Top), t.hasProperty(@Foot));  //> 1 | 1 | 0
say(t.getPropertyDef(@Legs));                                       //> ["Legs", 1, 6, "%d", "i"]
say(t.getPropertyKeys(), t.getPropertyPos(@Note));                  //> [@Legs, @Top, @Note] | -1

// A position that is taken moves its holder, and all after it, back.
say(t.setPropPosOnly(@Note, 0), t.getPropertyKeys(), t.getPropertyPos(@Top));   //> 0 | [@Note, @Legs, @Top] | 2
say(t.setPropPosOnly(@Note, NULL), t.setPropPosOnly(@Foot, 1));     //> -1 | NULL
say(t.getExtPropOffset()); t.setExtPropOffset(7); say(t.getExtPropOffset());    //> 0 | 7

// Values live behind set and get methods, or else among the dynamic properties.
say(t.getPropValue(@Legs), t.getPropValue(@Top), t.getPropValue(@Foot));    //> 4 | NULL | NULL
say(t.setPropValue(@Top, "flat"), t.getDynamicProps()[@Top]);       //> [[@Top], 1, 4] | 0 | flat
say(t.changedPropList());                                           //> [@Top]

// A rejection resets every property, and the class hears of it without checks.
t.setPropValue(@Legs, 2);                                           //> [[@Legs], 1, 2] | [[@Legs], 0, 4]
say(t.getLegs(), t.getPropValue(@Top));                             //> 4 | flat

// The result tells whether the definitions have changed.
say(t.setPropValue(@Legs, 1));                                      //> [[@Legs], 1, 1] | 1

say(t.getPropState(@Legs), t.getPropState(@None));                  //> 1 | -1
t.setPropState(@Legs, 0); say(t.getPropState(@Legs));               //> 0

t.removeProperty(@Note); t.removeProperty(@Top); t.removeProperty(@None);
say(t.getProperties());     //> k Legs; n Legs; d 1; mn 1; mx 6; fmt %d; i; k Foot; n Foot; b
say(t.getPropTitle(), t.getPropInfo(@Legs, 1, @Text));              //> Table | NULL
t.clearProperties(); say(t.getPropertyKeys());                      //> []
t.setupProperty(@X, ["X", NULL, NULL, NULL, "q"], 0);               //! not a type of property

// A key may be named like a predefined question.
var u = OiPart(NULL, @u);
u.setupProperty(@Type, ["Type", NULL, NULL, NULL, "s"], 0); u.setPropValue(@Type, "round");
say(u.getPropValue(@Type));                                         //> round
