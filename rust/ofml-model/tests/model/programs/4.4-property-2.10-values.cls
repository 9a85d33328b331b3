// Property 2.10, sections 2.4 to 2.7.
class Rack : OiPart {
    func propsChanged(pKeys, pDoChecks) { say(pKeys); return 1; }
    func setLoad(pLoad) { say(@setter); }
    func getLoad() { return @getter; }
    func forceDynamicProp(pKey) { return pKey == @Load || OiPart::forceDynamicProp(pKey); }
}
var t = OiPlanning(NULL, @t), r = t.add(Rack);
r.setupProperty2(@Span, ["L", 0, 3, @OpenSingleV], "Span", 0, 3);
r.setPropRanges(@Span, [[0.6, 1.2, 0.1]]); r.setPropChoiceList(@Span, [[2.0, NULL, 1, NULL, NULL]]);
r.setupProperty2(@Wood, ["Y", 0, 0, @FixedSingleV], "Wood", 1, 3);
r.setPropChoiceList(@Wood, [[@OAK, "Oak", 1, NULL, NULL], [@hello, NULL, 1, NULL, NULL], [@ELM, NULL, 1, NULL, NULL]]);
r.setupProperty2(@Tags, ["YS", 0, 0, @FixedMultiV], "Tags", 2, 3); r.setPropChoiceList(@Tags, [["a b"], ["c"]]);
r.setupProperty2(@Load, ["S", 3, 0, @None], "Load", 3, 3);
say(r.getPropValue2(@Span), r.getPropValue(@Span), r.getPropValue2(@None));     //> NULL | @VOID | NULL

// A value outside the ranges, off the steps, not listed, too long or the same changes nothing.
r.setPropValue(@Span, 0.9); r.setPropValue(@Span, 0.6 + 0.1 * 3);   //> [@Span]
r.setPropValue(@Span, 1.3); r.setPropValue(@Span, 0.95); say(r.getPropValue2(@Span));   //> 0.9
r.setPropValue(@Span, 2.0); r.setPropValue(@Wood, @YEW); r.setPropValue(@Wood, "OAK");  //> [@Span]
r.setPropValue(@Wood, @hello); r.setPropValue(@Wood, @hello); say(r.changedPropList()); //> [@Wood] | []
r.setPropValue(@Tags, ["c", "d"]); r.setPropValue(@Tags, ["c", "a b"]);     //> [@Tags]
r.setPropValue(@Load, "long"); r.setPropValue(@Load, "süß"); say(r.getPropValue2(@Load));   //> [@Load] | süß

say(r.checkPropValue(@Span, 1.2), r.checkPropValue(@Span, 1.25), r.checkPropValue(@Span, "1"), r.checkPropValue(@None, 1));     //> 1 | 0 | 0 | 0
say(r.checkPropValue(@Span, 2), r.checkPropValue(@Span, 2, 1), r.checkPropValue(@Wood, @YEW), r.checkPropValue(@Load, "long")); //> 1 | 0 | 0 | 0

// Classes become groups, in the order of their first properties. A text resource names one.
r.setPropClass(@Wood, "hello"); r.setPropClass(@Load, "hello"); r.setPropClass(@Tags, "Misc");
say(r.getPropClass(@Load), r.getPropClass(@Span), r.getPropClasses());  //> hello | NULL | ["hello", "Misc"]
r.delPropClass(@Tags);
say(r.getPropGroupDescriptions("de"));  //> [["OI_NONE_PROPCLASS", "OI_NONE_PROPCLASS", [@Span, @Tags]], ["hello", "Grüß Gott", [@Wood, @Load]]]
class Info : OiProgInfo {
    public var mWantsGroups = 1;
    func needPropGroupDescriptions(pObj) { return mWantsGroups; }
    func getPropGroupDescriptions4Obj(pObj, pLanguage, pGroups) { pGroups.reverse(); return pGroups; }
    func getPropInfo4Obj(pObj, pKey, pValue, pType) { return String(pValue) + ".png"; }
}
t.addInfoObj(Info, @acme_office); say(r.getPropGroupDescriptions("en")[0][1]);  //> Hello
t.getInfo(@acme_office).mWantsGroups = 0; say(r.getPropClassDescriptions("en").size());     //> 1

r.setPropHintText(@Wood, "Solid");
say(r.getPropSpec(@Wood));  //> ["Y", 0, 0, @FixedSingleV, "Wood", 1, 3, NULL, @hello, "Hello", "hello.png", "Solid", "hello"]
r.setPropHintText(@Wood, NULL); say(r.getPropHintText(@Wood), r.getPropSpec(@None));    //> NULL | NULL
say(r.getPropChoiceList2(@Wood)[1:]);   //> [[@hello, "Hello", 1, NULL, NULL, "hello.png"], [@ELM, "ELM", 1, NULL, NULL, "ELM.png"]]
t.clearInfoObjs(); say(r.getPropSpecs().size(), r.getPropSpecs()[0][0], r.getPropSpecs()[0][1][7]);     //> 4 | @Span | [[0.6, 1.2, 0.1]]
r.setupProperty2(@Feet, ["Y", 0, 0, @FixedSingleV], "Feet", 4, 3); r.setPropChoiceList(@Feet, @());
say(r.getPropSpec(@Feet)[9], r.getPropChoiceList2(@Feet), r.getPropChoiceList2(@Load));     //> no value available | [] | NULL

// These consider only product data.
say(r.getAllPropSpecs(0), r.getDefaultPropGroupSpecs(), r.getAllPropValueInfos(@Wood, "hello"), r.updateProperties());  //> [] | [] | NULL | 1
