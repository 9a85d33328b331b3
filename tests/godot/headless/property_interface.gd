extends "res://harness/test_case.gd"
## Properties of the interface Property 2.10, on a class that derives from the vendor's library.

const SCREEN: String = """
package ::acme::desks;
import ::ofml::xoi::*;
public class Screen : xOiPlElement {
	public func initialize(pFa, pNa) {
		xOiPlElement::initialize(pFa, pNa);
		OiBlock(self, @panel, [1, 1, 1]);
		setupProperty2(@SPAN, ["L", 0, 3, @None], "Span", 0, 3);
		setPropRanges(@SPAN, [[1, 3, 0.5]]);
		setPropValue(@SPAN, 1.5);
		setupProperty2(@FELT, ["Y", 0, 0, @FixedSingleV], "Felt", 1, 7);
		setPropChoiceList(@FELT, [[@MOSS, "Moss", 1, NULL, NULL], [@SAND, "Sand", 0, NULL, NULL]]);
		setPropClass(@FELT, "Cover");
	}
	public func propsChanged(pKeys, pDoChecks) {
		self.panel.setDimensions([getPropValue2(@SPAN), 1, 1]);
		return 1;
	}
}
"""


func add_screen() -> OfmlArticle:
	return add_article(make_catalog({"screen.cls": [SCREEN]}), "Screen")


func test_newer_properties_come_with_ranges_choices_states_and_groups() -> void:
	var screen: OfmlArticle = add_screen()
	await screen.built
	var span: Dictionary = screen.get_properties()[0]
	check_equal([span.minimum, span.maximum, span.step, span.unit], [1.0, 3.0, 0.5, "m"], "range")
	var felt: Dictionary = screen.get_properties()[1]
	check_equal([felt.choices, felt.disabled_choices], [[&"MOSS"], [&"SAND"]], "choices")
	check_equal([felt.required, felt["class"], felt.group], [true, "Cover", "Cover"], "the rest")
	check(not screen.set_property_value("SPAN", 2.2), "a number off the steps is refused")
	check(screen.set_property_value("SPAN", 2.5), "one on them is taken")
	await screen.built
	check_near(vertex_bounds(screen).size, Vector3(2.5, 1, 1), "size")
	var copy: OfmlArticle = reloaded(screen)
	add_child(copy)
	await copy.built
	check_equal(copy.get_property_value("SPAN"), 2.5, "saved and loaded")


func test_newer_properties_show_a_choice_that_cannot_be_taken() -> void:
	var options: OfmlOptions = OfmlOptions.new()
	options.article = add_screen()
	add_child(options)
	await frames(1)
	var felt: OptionButton = options.get_field("FELT")
	check_equal([felt.get_item_text(1), felt.is_item_disabled(1)], ["Sand", true], "greyed out")
	felt.select(0)
	felt.item_selected.emit(0)
	await frames(1)
	check_equal(options.article.get_property_value("FELT"), &"MOSS", "the other is taken")
