// Property 2.10, sections 1.3 and 2.1 to 2.3.
class Shelf : OiPart {
    func depths() { return @([0.3, NULL, 1, NULL, NULL]); }
    func woods(pFirst, pCount) { return [[pFirst, String(pCount), 1, NULL, NULL]]; }
}
var s = Shelf(NULL, @s);
s.setupProperty2(@Span, ["L", 0, 3, @None], "Span", 2, 3);
s.setupProperty2(@Wood, ["Y", 8, 0, @FixedSingleV], "@hello", 1, 7);
s.setupProperty2(@Note, ["S", 5, 0, @None], "Note", NULL, 0);
say(s.getPropKeys(), s.getPropDef2(@Span), s.getPropDef2(@None));   //> [@Wood, @Span, @Note] | ["L", 0, 3, @None] | NULL
say(s.getPropName(@Wood), s.getPropPos(@Note), s.setPropPos(@Note, 1), s.getPropPos(@Span));    //> @hello | -1 | 1 | 3
s.setPropName(@Span, "Clear span"); s.setPropName(@None, "x");
say(s.getPropName(@Span), s.getPropName(@None));                    //> Clear span | NULL

// Another definition for the same key, or a list that does not go with the type, has no effect.
s.setupProperty2(@Span, ["N", 0, 0, @None], "Count", 0, 1);
s.setupProperty2(@A, ["Y", 0, 0, @None], "A", 0, 3); s.setupProperty2(@B, ["N", 0, 0, @FixedMultiV], "B", 0, 3);
s.setupProperty2(@C, ["YS", 0, 0, @OpenSingleV], "C", 0, 3);
say(s.getPropDef2(@Span)[0], s.getPropState2(@Span), s.getPropKeys().size());   //> L | 3 | 3
s.setupProperty2(@A, ["Q", 0, 0, @None], "A", 0, 3);                //! not a type of property

// States, and what they are in the old interface.
say(s.getPropState2(@Wood), s.getPropState(@Wood), s.getPropState(@Note), s.getPropState2(@None));  //> 7 | 1 | -1 | 0
s.setPropState2(@Span, 2); s.setPropState2(@Span, 11); say(s.getPropState2(@Span));     //> 3
s.invalidateProperties(); say(s.getPropState2(@Span), s.getPropState(@Span), s.getPropState2(@Note));   //> 1 | 0 | 0
s.setPropState(@Span, -1); say(s.getPropState2(@Span));             //> 0

// A range without ends, or upside down, is ignored, and so is a step without a minimum.
say(s.getPropRanges(@Span));                                        //> NULL
s.setPropRanges(@Span, [[0.5, 1, 0.25], [NULL, NULL, NULL], [3, 2, NULL], [NULL, 0.1, 0.05], [4, NULL, 0]]);
say(s.getPropRanges(@Span));                                        //> [[0.5, 1, 0.25], [NULL, 0.1, NULL], [4, NULL, NULL]]
s.setPropRanges(@Note, [[1, 2, NULL]]); say(s.getPropRanges(@Note));    //> NULL
s.setupProperty2(@Deep, ["L", 0, 2, @OpenSingleV], "Deep", NULL, 3);
s.setPropRanges(@Deep, [[2, 1, NULL]]); say(s.getPropDef2(@Deep)[3]);   //> @FixedSingleV
s.setPropRanges(@Deep, [[1, 2, NULL]]); say(s.getPropRanges(@Deep));    //> NULL

// A list is given, or a method that gives it. A value in another state than 0 or 1 is ignored.
s.setPropChoiceList(@Span, [[1.0, NULL, 1, NULL, NULL]]); say(s.getPropChoiceList(@Span));  //> NULL
s.setPropChoiceList(@Wood, @([@OAK, "Oak", 1, 12.5, "EUR"], [@ELM, NULL, 0, NULL, NULL], [@YEW, NULL, 2, NULL, NULL]));
say(s.getPropChoiceList(@Wood));                                    //> [[@OAK, "Oak", 1, 12.5, "EUR"], [@ELM, NULL, 0, NULL, NULL]]
s.setPropChoiceList(@Deep, "depths()"); s.setPropChoiceList(@Wood, "woods(@ASH, 2)");
say(s.getPropChoiceList(@Deep)[0][0], s.getPropChoiceList(@Wood, 1)[0][:2], s.getPropChoiceList(@Wood, 0));     //> 0.3 | [@ASH, "2"] | woods(@ASH, 2)

// Each interface answers for the other's properties, as the table in section 1.3 has it.
s.setPropRanges(@Span, [[0.5, 1, NULL]]);
say(s.getPropertyDef(@Span), s.getPropertyDef(@Deep)[4], s.getPropertyDef(@Note));  //> ["Clear span", 0.5, 1, "@L", "f"] | u chf 0.3 | ["Note", NULL, 5, NULL, "s"]
s.setupProperty(@Legs, ["Legs", 1, 6, NULL, "i"], NULL); s.setupProperty(@Top, ["Top", NULL, NULL, NULL, "ch @A Ash @B"], NULL);
s.setupProperty(@Tilt, ["Tilt", NULL, NULL, "@A", "u chf.edit 0.1 0.2"], NULL); s.setupProperty(@Extras, ["E", NULL, NULL, NULL, "mch @A"], NULL);
say(s.getPropDef2(@Legs), s.getPropRanges(@Legs), s.getPropChoiceList(@Top)[0]);    //> ["N", 0, 0, @None] | [[1, 6, NULL]] | [@A, "Ash", 1, NULL, NULL]
say(s.getPropDef2(@Tilt)[0], s.getPropDef2(@Tilt)[3], s.getPropDef2(@Extras)[3]);   //> A | @OpenSingleV | @FixedMultiV

say(::ofml::app::isPropTypeSupported("YS"), ::ofml::app::isPropTypeSupported("ch"), ::ofml::app::getPDLanguage(@acme_office));  //> 1 | 0 | en
