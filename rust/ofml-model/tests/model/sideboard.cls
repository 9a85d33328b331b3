// A program as in `programs/`, for the product data in `interfaces.rs`.
var plan = OiPlanning(NULL, @t), s = plan.add(OiOdbPlElement);
s.setArticleSpec("SB1");

// Features answer like any other property (Property 2.10).
say(s.getPropDef2(@LEN), s.getPropName(@LEN), s.getPropRanges(@LEN), s.getPropClass(@LEN));    //> ["L", 4, 2, @None] | Length | [[1, 2, 0.25]] | CASE
say(s.getPropChoiceList(@DOOR), s.getPropSpec(@DOOR)[8:10]);        //> [[@N, "Open", 1, NULL, NULL], [@Y, "Y", 1, NULL, NULL]] | [@N, "Open"]
say(s.getPropState2(@DOOR), s.getPropState2(@MESH), s.getPropValue2(@LAMP));    //> 3 | 0 | @VOID
say(s.checkPropValue(@LEN, 1.5), s.checkPropValue(@LEN, 1.6), s.checkPropValue(@DOOR, @Y));    //> 1 | 0 | 1
// The knob exists only with a door, and a user never sees the mesh.
var all = s.getAllPropSpecs(1);
say(all.size(), s.getAllPropSpecs(0).size(), all[0][1][4], all[2][0], all[2][1][6], all[2][1][8]);  //> 4 | 5 | [["en", "Length"]] | @KNOB | 11 | NULL
say(s.getAllPropValueInfos(@KNOB, "CASE")[1][:3], s.getAllPropValueInfos(@DOOR, "CASE")[0][:3]);    //> [@BAR, [["en", "BAR"]], 2] | [@N, [["en", "Open"]], 1]
say(s.getDefaultPropGroupSpecs()[0][1]);                            //> [@LEN, @DOOR, @KNOB, @LAMP, @MESH]

// Article 1.4: codes, facts and features.
s.setXArticleSpec(@OFMLVarCode, "CASE.LEN=1.5"); s.setXArticleSpec(@VarCode, "");
say(s.getXArticleSpec(@OFMLVarCode));                               //> CASE.LEN=1.5;CASE.DOOR=N;CASE.LAMP=VOID
say(s.getPDInfo("en"), s.getOrderUnit(NULL), s.getOrderUnit("de"), s.getArticleAttribute(@Discountable));   //> ["ACM", "SIDE"] | MTR | Meter | 0
say(s.getArticleFeatures(NULL), s.getArticleFeatures2("de")[1]);    //> [["LEN", "1.5"], ["DOOR", "N"]] | ["DOOR", "DOOR", "N", "Offen"]
say(s.getAllArticleFeatures("en")[2], s.getArticleFeaturesDescr(@ID_Text, "de")[0]);    //> ["MESH", "MESH", "M1", "M1", 0] | ["LEN", "1.5", [["Breite", "1.5 m"]]]
say(plan.getPDManager().article2ODBType("SB2"), s.getArticleText("en", @pn));   //> ::acme::office::case | NULL

// The price date, and the error log: a hash by order ID, else by name.
s.setPriceDate("20010601"); say(s.getArticlePrice("en").back()[1], s.checkConsistency());  //> 250 | 1
s.setPriceDate("19990601"); say(s.getArticlePrice("en")[0][0]);     //> @invalid_date
var log = Hash(); plan.setErrorLog(log);
say(s.checkConsistency(), log["t.e1"]);                             //> 0 | [["invalid price date", "t.e1", "checkConsistency"]]
s.setOrderID(@P1); say(plan.checkConsistency(), log[@P1].size(), s.getObjState(@OI_ConsistencyState));     //> 0 | 1 | 0

// Restoring: all of a code, or nothing, or in a migration what fits.
say(s.setupConfiguration("SB2", "OLD.KNOB=BAR;OLD.DOOR=Y", @OFMLVarCode, 0), s.getArticleSpec(), s.getPropValue2(@KNOB));  //> 1 | SB2 | @BAR
say(s.getOrderUnit(NULL), s.getArticleAttribute(@Discountable), s.checkUpdatability(@OFMLVarCode));    //> C62 | NULL | @Updatable
var outdated = "CASE.KNOB=BAR;CASE.FOOT=F1;CASE.DOOR=Y;CASE.LEN=9";
say(s.setupConfiguration("SB1", outdated, @OFMLVarCode, 0), s.getObjState(@OI_UpdateState), s.getArticleSpec());   //> 0 | @Migratable | SB2
say(s.getPropState2(@DOOR));                                        //> 1
say(s.setupConfiguration("SB1", outdated, @OFMLVarCode, 1), s.isUp2Date(), s.getXArticleSpec(@OFMLVarCode));       //> 0 | 1 | CASE.LEN=1;CASE.DOOR=Y;CASE.KNOB=BAR;CASE.LAMP=VOID
say(s.getPropState2(@DOOR));                                        //> 3
s.setObjState(@OI_UpdateState, @Undefined); s.setPropValue(@LEN, 2.0); say(s.isUp2Date(), s.getPropValue2(@LEN));  //> 1 | 2
s.resetProperties(); say(s.getPropValue2(@LEN), s.hasProperty(@KNOB));  //> 1 | 0
say(s.setupConfiguration("SB9", "", @VarCode, 1), s.getObjState(@OI_UpdateState), s.getArticleSpec());     //> 0 | @Invalid | SB1

// A composite article is updated as a whole.
var set = plan.add(::ofml::xoi::xOiCompOdbPlElement2), item = OiOdbPlElement(set, @left);
set.setArticleSpec("SB1"); item.setArticleSpec("SB2");
say(set.isCat(@IF_CompositeArticle), s.isCat(@IF_CompositeArticle), set.getSubArticleIDs(), set.getSubArticle("left"), set.getSubArticle("x"));    //> 1 | 0 | ["left"] | @t.e2.left | NULL
set.setObjState(@OI_UpdateState, @Undefined); item.setObjState(@OI_UpdateState, @Undefined);
item.updateConfiguration(); say(set.isUp2Date(), item.isUp2Date()); //> 1 | 1
