// A component of a planning element (section 8.4).

package ::ofml::oi;

public class OiPart : OiComponent {
    public func onTranslate(pOldPos) {}
    public func onRotate(pOldRot) {}

    rule TRANSLATE(pOldPos) {
        if (getFather() instanceof OiPlElement) getFather().elemTranslation(self, pOldPos);
        else onTranslate(pOldPos);
        return 0;
    }

    rule ROTATE(pOldRot) {
        if (getFather() instanceof OiPlElement) getFather().elemRotation(self, pOldRot);
        else onRotate(pOldRot);
        return 0;
    }
}
