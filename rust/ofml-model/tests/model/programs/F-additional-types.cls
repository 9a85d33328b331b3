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

var board = OiBlock(NULL, @board, [1.6, 0.025, 0.8]), line = MLine(board, @line, @PZT);
say(line.getText(), line.getOffset(), line.setOffset(0.2).getOffset());  //> 0.8 m | 0.1 | 0.2
board.setDimensions([1, 1, 0.6]);
say(line.getText(), line.setText("deep").getText());                //> 0.6 m | deep
var text = MText(t, @text, "Oak");
say(text.getFont(), text.getScale(), text.getAlignment(), text.getMode());  //> default | 0.05 | @CENTER | @NORMAL
say(text.setFont("timesr").getFont(), text.setMaterial("red").getMaterial());  //> timesr | red
text.setFont("comic");                                              //! the fonts are
MSymbol(t, @sign, @X_CIRCLE, [[0, 0], [0, 0]]);                     //! greater than 0
class Label : MText {} Label(t, @label, "");                        //! no class can derive
