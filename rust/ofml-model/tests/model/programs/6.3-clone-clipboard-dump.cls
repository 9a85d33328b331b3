class Note { public var mText = "a"; }
class Bag : OiPart { public var mItems = [1], mSame, mNote = Note(), mInner, mOuter; }

var t = OiPart(NULL, @t), bag = Bag(t, @bag);
bag.mSame = bag.mItems; bag.mItems.pushBack(bag.mItems);
bag.mInner = bag.add(OiBlock, [1, 2, 3]); bag.mOuter = t;
bag.setupProperty(@P, ["P", NULL, NULL, NULL, "i"], 0); bag.setPropValue(@P, 1);
Interactor(bag, @grip);
bag.setPosition([1, 0, 0]);
oiPaste(t, @early);                                                 //! clipboard is empty

// A clone is identical, and independent. Interactors are not stored.
var twin = oiClone(bag, "t.twin");
bag.mItems[0] = 2; bag.mNote.mText.append("b"); bag.setPropValue(@P, 2); bag.e1.setDimensions([9, 9, 9]);
say(twin.mItems[0], twin.mNote.mText, twin.getPropValue(@P), twin.getPosition());   //> 1 | a | 1 | [1, 0, 0]
say(twin.getChildren(), twin.getElements(), twin.e1.getDimensions());   //> [@t.twin.e1] | [@t.twin.e1] | [1, 2, 3]
say(twin.mInner, twin.mOuter);                                      //> @t.twin.e1 | @t
twin.mSame[0] = 5; say(twin.mItems[0], twin.mItems[1][0]);          //> 5 | 5
oiClone(bag, "t.twin");                                             //! already an object
oiClone(bag, "t.none.x");                                           //! no object `t.none`

// The clipboard keeps the state at the time of the copy, for any number of pastes.
oiCopy(twin.e1); twin.e1.setDimensions([4, 4, 4]);
say(oiPaste(t, @named), oiPaste(t, NULL), t.named.getDimensions()); //> @t.named | @t.e1 | [1, 2, 3]
say(t.getElements());                                               //> [@t.e1]
oiCut(twin);
say(oiExists("t.twin"), oiPaste(bag, @back).mInner);                //> 0 | @t.bag.back.e1

var i, dump = oiDump2String(t.e1);
t.e1.setDimensions([7, 7, 7]);
oiReplace(t.e1, dump);
say(dump instanceof String, t.e1.getDimensions(), t.getElements()); //> 1 | [1, 2, 3] | [@t.e1]
oiSetCheckString("anything");
oiReplace(t.e1, "dump 99");                                         //! not one of the last
for (i = 0; i < 32; i++) oiDump2String(t.e1); oiReplace(t.e1, dump);    //! not one of the last
