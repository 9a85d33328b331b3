var t = OiPart(NULL, @t), grip = Interactor(t, @grip);
say(grip.isVisible(), grip.getState());                             //> 0 | @ENABLED
grip.makeVisible(OiSphere, 1); grip.makeVisible(OiSphere, 2);
say(grip.isVisible(), grip.getElements(), grip.e1.getRadius());     //> 1 | [@t.grip.e1] | 1
say(grip.disable(), grip.activate(), grip.getState());              //> 1 | 0 | @DISABLED
say(grip.enable(), grip.activate(), grip.getState());               //> 1 | 1 | @ACTIVE
say(oiCollision(grip, cube(NULL, @block, [0, 0, 0])));              //> 0

var lamp = Light(t, @lamp);
say(lamp.getColor(), lamp.setColor([1, 0.5, 0]).getColor());        //> [1, 1, 1] | [1, 0.5, 0]
say(lamp.off().isOn(), lamp.on().isOn());                           //> 0 | 1
lamp.setColor([2, 0, 0]);                                           //! between 0 and 1
class Spot : Light {} Spot(t, @spot);                               //! no class can derive
