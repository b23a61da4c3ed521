package dev.requestarena.json.internal.document;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.json.JsonParserBase;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Spells the numbers of a lenient parser, or of another format's, as JSON does. What JSON
 * has no spelling for is {@code NaN}, {@code Infinity} or {@code -Infinity}.
 */
final class Digits {

	private static final Pattern JSON = Pattern.compile("-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?\\d++)?");

	/** Every leniency, so that one which a later Jackson adds is among them. */
	private static final JsonReadFeature[] FEATURES = Stream.of(JsonReadFeature.values())
		.filter((feature) -> feature.name().startsWith("ALLOW_"))
		.toArray(JsonReadFeature[]::new);

	private Digits() {
	}

	/** Tells whether a parser's numbers can be copied as they stand. */
	static boolean areStrict(JsonParser parser) {
		if (!(parser instanceof JsonParserBase json)) {
			return false;
		}
		for (JsonReadFeature feature : FEATURES) {
			if (json.isEnabled(feature)) {
				return false;
			}
		}
		return true;
	}

	static String of(JsonParser parser) {
		String text = parser.getString();
		if (JSON.matcher(text).matches()) {
			return text;
		}
		if (parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
			return parser.getBigIntegerValue().toString();
		}
		if (parser.isNaN()) {
			return Double.toString(parser.getDoubleValue());
		}
		BigDecimal number = parser.getDecimalValue();
		String sign = (number.signum() == 0 && text.startsWith("-")) ? "-" : "";
		return sign + ((number.scale() == 0) ? number.setScale(1) : number);
	}

	static boolean isFinite(String digits) {
		return digits.charAt(digits.length() - 1) <= '9';
	}

}
