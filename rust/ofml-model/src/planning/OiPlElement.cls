// An independent element of a planning (section 8.3).

package ::ofml::oi;

// Who checks an element's movements: a father that is a planning element, else the planning.
private func supervisor(pEl) {
    return pEl.getFather() instanceof OiPlElement ? pEl.getFather() : pEl.getPlanning();
}

public class OiPlElement : OiComponent {
    public func setPlProgram() {
        if (getPlanning() != NULL) getPlanning().setProgram(getProgram());
    }

    public func getPDistance() { return getLocalBounds()[0][0]; }
    public func getWallOffset() { return 0.01 - getLocalBounds()[0][2]; }
    public func onCreate(pRot, pObj, pParams) { rotate(@PY, pRot); }

    public func elemTranslation(pEl, pOldPos) {
        if (pEl instanceof OiPlElement) settleTranslation(self, pEl, pOldPos);
        else if (pEl instanceof OiPart) pEl.onTranslate(pOldPos);
    }

    public func elemRotation(pEl, pOldRot) {
        if (pEl instanceof OiPlElement) settleRotation(self, pEl, pOldRot);
        else if (pEl instanceof OiPart) pEl.onRotate(pOldRot);
    }

    public func translateValid(pOldPos) { return 1; }
    public func translated(pOldPos) { return 0; }
    public func rotateValid(pOldRot) { return 1; }
    public func rotated(pOldRot) { return 0; }

    rule TRANSLATE(pOldPos) {
        if (supervisor(self) != NULL) supervisor(self).elemTranslation(self, pOldPos);
        return 0;
    }

    rule ROTATE(pOldRot) {
        if (supervisor(self) != NULL) supervisor(self).elemRotation(self, pOldRot);
        return 0;
    }
}
