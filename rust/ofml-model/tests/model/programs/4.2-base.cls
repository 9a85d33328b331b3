class Part : OiPart {
    func constants() { return [eps, sPi4, sPi2, sPi, s2Pi]; }
    func mode() { return mIsCutable; }
    rule KNOCK(pTimes) { return pTimes > 2 ? -1 : 0; }
}
var a = Part(NULL, @a), b = OiPart(a, @b);
say(a.constants());                         //> [0.005, 0.785398, 1.570796, 3.141593, 6.283185]

say(b.isSelectable(), b.notSelectable().isSelectable(), b.selectable().isSelectable()); //> 1 | 0 | 1
a.notHierSelectable();
say(a.isSelectable(), b.isSelectable(), a.hierSelectable().b.isSelectable());           //> 0 | 0 | 1

say(a.isCutable(), a.removeValid());                                //> 1 | 1
a.setCutable(-1); say(a.isCutable(), a.mode());                     //> -1 | -1
a.setCutable(3);                                                    //! from -1 to 2

say(b.isHidden(), a.hide().b.isHidden(), a.show().b.isHidden());    //> 0 | 1 | 0

// A resolution is inherited until an object has its own.
say(b.getResolution(), a.setResolution(0.7).b.getResolution());     //> 0.1 | 0.7
b.setResolution(0.2); say(a.setResolution(1).b.getResolution());    //> 0.2
a.setResolution(1.5);                                               //! between 0 and 1

say(a.setChanged().setUnchanged() == a);                            //> 1
a.disableCD(); say(a.isEnabledCD(), b.isEnabledCD());               //> 0 | 0
a.enableCD(); say(b.isEnabledCD());                                 //> 1

say(a.callRules(@KNOCK, 1), a.callRules(@KNOCK, 3), b.callRules(@KNOCK, 3));    //> 0 | -1 | 0
a.getDynamicProps()[@Tag] = "x";
say(a.getDynamicProps()[@Tag], b.getDynamicProps().size());         //> x | 0
say(a.getOdbInfo());                                                //> NULL
class Wrong : OiPart { func hide() {} } Wrong(NULL, @w);            //! is final
