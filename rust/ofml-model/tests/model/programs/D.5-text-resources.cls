class OwnLeg : ::acme::basics::Leg { func greet() { oiOutput(@MESSAGE, "@legs"); } }

say(oiGetStringResource("@hello", "en"), oiGetStringResource("@hello", "de"));  //> Hello | Grüß Gott
say(oiGetStringResource("::acme::basics::@hello", "en"));                       //> Hi
say(oiGetStringResource("@hello", "xx"), oiGetStringResource("@none", "en"));   //> @hello | @none
say(oiGetStringResource("@hello", NULL), oiGetStringResource("plain", "en"));   //> @hello | plain

// The package of the type comes first, and then those of its super-types.
var leg = OwnLeg(NULL, @leg);
say(oiGetStringResource("@hello", "en", leg), oiGetStringResource("@legs", "en", leg)); //> Hello | Legs
say(oiGetStringResource("@hello", "en", ::acme::basics::Leg(NULL, @basic)));            //> Hi
leg.greet();                                                                            //> Legs
