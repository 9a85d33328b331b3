var quarter = OiPart::sPi2, a = OiPart(NULL, @a), b = OiBlock(a, @b, [1, 2, 3]);
say(b.getPosition(), b.setPosition([1, 0, 0]).getPosition());       //> [0, 0, 0] | [1, 0, 0]
say(a.getLocalBounds());                                            //> [[0, 0, 0], [2, 2, 3]]
say(a.getLocalGeoBounds());                                         //> [[1, 0, 0], [2, 2, 3]]

// A quarter turn about y takes x to -z, and z to x.
a.setPosition([10, 0, 0]).rotate(@PY, quarter);
say(a.getRotation(@PY), a.getRotation(@NY), a.getRotation(@PX));    //> 1.570796 | -1.570796 | 0
say(a.getWorldGeoBounds());                                         //> [[10, 0, -2], [13, 2, -1]]
OiPart(a, @empty).setPosition([0, 5, 0]);
say(a.getWorldBounds(), a.getWorldGeoBounds()[1]);                  //> [[10, 0, -2], [13, 5, 0]] | [13, 2, -1]

// Vectors are the world's, and degrees of freedom the object's.
say(b.translate([2, 0, 0]).getPosition());                          //> [1, 0, 2]
say(b.moveTo([10, 1, -4]).getPosition(), b.getWorldPosition());     //> [4, 1, 0] | [10, 1, -4]
say(b.setTrAxis(1 + 2).getTrAxis(), b.translate([1, 1, 1]).getPosition());  //> 3 | [3, 2, 0]
say(b.setTrAxis(0).translate([1, 1, 1]).getPosition());             //> [3, 2, 0]
say(b.setPosition([0, 0, 0]).getPosition());                        //> [0, 0, 0]
say(b.setRtAxis(4).getRtAxis(), b.rotate(@PX, 1).getRotation(@PX)); //> 4 | 0

// Each turn is about the object's own axis.
var c = OiBlock(NULL, @c, [1, 2, 3]).rotate(@PY, quarter).rotate(@PX, quarter);
say(c.getWorldBounds());                                            //> [[0, -3, -1], [2, 0, 0]]

var d = cube(NULL, @d, [0, 50, 0]);
cube(NULL, @e, [3.5, 50.5, 0]);
say(d.getDistance(@PX), d.getDistance(@NX), d.getDistance(@PY));    //> 2.5 | -1 | -1

a.rotate(@Y, 1);                                                    //! not one of @PX
a.setPosition([1, 2]);                                              //! expected 3 elements
a.setPosition([Float::HUGE_VAL, 0, 0]);                             //! is beyond
