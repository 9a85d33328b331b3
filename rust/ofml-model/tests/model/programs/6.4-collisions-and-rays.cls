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

// Shapes collide by their faces: a tray fits into a frame's opening, and a cube beside a drum.
var rim = OiFrame(t, @rim, [2, 2, 0.2], 0.1).setPosition([10, 0, 0]), tray = cube(t, @tray, [10.5, 0.5, -0.4]);
say(oiCollision(rim, tray), oiCollision(rim, tray.setPosition([10.05, 0.5, -0.4])));    //> 0 | 1
var drum = OiCylinder(t, @drum, 3, 1).setPosition([20, 0, 0]);
say(oiCollision(drum, tray.setPosition([20.8, 0.5, 0.8])), oiCollision(drum, tray.setPosition([20.5, 0.5, 0.5])));   //> 0 | 1
// One lies wholly inside the other, and a shape that has changed counts as it is now.
drum.setRadius(3);
say(oiCollision(drum, tray.setPosition([20.8, 0.5, 0.8])), oiCollision(tray, drum));  //> 1 | 1
