class Echo : OiPart { func setPropValue(pKey, pValue) { say([pKey, pValue]); } }

var t = OiPlanning(NULL, @t), desk = t.add(OiOdbPlElement);
say(desk.getTrAxis(), desk.getArticleSpec(), desk.getOdbInfo());    //> 5 | NULL | NULL

// Anything but a letter or a digit is written as its code.
desk.setArticleSpec("D-1");
say(desk.getArticleSpec(), desk.getOdbInfo()[@ODB_NAME], desk.getWidth());  //> D-1 | ::acme::office::D_2D1 | 1

// Properties are the block's parameters, and are passed on to the children.
Echo(desk, @echo);
desk.setupProperty(@W, ["W", NULL, NULL, NULL, "f"], 0);
desk.setPropValue(@W, 2.5);                                         //> [@W, 2.5]
say(desk.getOdbInfo()[@W], desk.getWidth(), desk.getChildren());    //> 2.5 | 2.5 | [@t.e1.echo, @t.e1.o1]

// It stops where it meets another element.
var other = t.add(OiOdbPlElement).setPosition([4, 0, 0]);
other.setArticleSpec("D-1");
say(fabs(other.translate([-2, 7, 0]).getPosition()[0] - 2.5) < 1e-4, other.getPosition()[1]);   //> 1 | 0

other.setArticleSpec("a_b"); say(other.getOdbInfo()[@ODB_NAME]);    //> ::acme::office::a__b
other.setArticleSpec("plain_name"); say(other.getLocalBounds()[1]); //> [0.5, 0.5, 0.5]
