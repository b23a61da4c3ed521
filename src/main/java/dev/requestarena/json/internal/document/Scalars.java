package dev.requestarena.json.internal.document;

import java.math.BigDecimal;
import java.math.BigInteger;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Makes Jackson's node of one value, so that conversions and their errors are Jackson's
 * own.
 */
public final class Scalars {

	private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

	private static final int LONG_DIGITS = 18;

	private Scalars() {
	}

	/** An array or an object comes back empty. */
	public static JsonNode of(Document document, int value) {
		return switch (document.typeOf(value)) {
			case OBJECT -> NODES.objectNode();
			case ARRAY -> NODES.arrayNode();
			case STRING -> NODES.stringNode(document.textOf(value));
			case NUMBER -> number(document.textOf(value));
			case BOOLEAN -> NODES.booleanNode(document.isTrue(value));
			default -> NODES.nullNode();
		};
	}

	public static boolean isIntegral(String digits) {
		for (int i = 0; i < digits.length(); i++) {
			if (digits.charAt(i) == '.' || digits.charAt(i) > '9') {
				return false;
			}
		}
		return true;
	}

	static JsonNode number(String digits) {
		if (!isIntegral(digits)) {
			return fraction(digits);
		}
		if (digits.length() <= LONG_DIGITS) {
			long number = Long.parseLong(digits);
			return (number == (int) number) ? NODES.numberNode((int) number) : NODES.numberNode(number);
		}
		BigInteger number = new BigInteger(digits);
		return (number.bitLength() < Long.SIZE) ? NODES.numberNode(number.longValue()) : NODES.numberNode(number);
	}

	private static JsonNode fraction(String digits) {
		try {
			return DecimalNode.valueOf(new BigDecimal(digits));
		}
		catch (NumberFormatException ex) {
			// The exponent is beyond an int, or the number is not finite.
			return NODES.numberNode(Double.parseDouble(digits));
		}
	}

}
