var t = OiPart(NULL, @t), a = cube(t, @a, [0, 0, 0]), b = cube(t, @b, [0.9, 0.9, 0.9]);
say(oiCollision(a, b), oiCollision(a, b.hide()));                   //> 1 | 1
say(oiCollision(a, b.show().setPosition([1, 0, 0])));               //> 0
say(oiCollision(t, a), oiCollision(a, t));                          //> 1 | 1

// Turned by 45°, the second cube's box along the world's axes would reach into the first.
b.setPosition([0.7, 0, 1.6]).rotate(@PY, OiPart::sPi4);
say(oiCollision(a, b), oiCollision(a, b.setPosition([0.5, 0, 1.3])));   //> 0 | 1

OiSphere(NULL, @ball, 1).setPosition([0, 10, 0]);
say(oiGetRoots());                                                  //> [@t, @ball]
say(oiGetDistance([-2, 0.5, 0.25], [1, 0, 0]), oiGetNearestObject([-2, 0.5, 0.25], [1, 0, 0]));   //> 2 | @t.a
say(oiGetDistance([0, 20, 0], [0, -1, 0]), oiGetNearestObject([0, 20, 0], [0, -1, 0]));         //> 9 | @ball
say(oiGetDistance([-2, 0.5, 0.5], [-1, 0, 0]), oiGetNearestObject([0, 20, 0], [0, 1, 0]));      //> -1 | NULL
