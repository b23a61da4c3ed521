package dev.requestarena.json.internal.scan;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.requestarena.json.internal.scan.RandomTypes.Member;
import dev.requestarena.json.internal.scan.RandomTypes.Shape;

/** Writes JSON for a type: ordinary if its oddness is 0, and otherwise with surprises. */
final class RandomJson {

	private static final List<String> PIECES = List.of("a", "lamp", "standing desk", " ", "é", "€", "😀", "\\n", "\\\"",
			"\\\\", "\\/", "\\u00e9", "\\ud83d\\ude00", "\\u0000", "\u007f", "a text that passes fifteen bytes");

	private static final List<String> SURPRISES = List.of("null", "true", "-0", "-0.0", "0e0", "1e400", "1E-400",
			"1e1000", "128", "-129", "32768", "2147483648", "9223372036854775807", "9223372036854775808",
			"-9223372036854775808", "-9223372036854775809", "18446744073709551616", "9007199254740993",
			"0.30000000000000004", "1.0", "16777217", "123456789012345678.9", "0.000000000000000001", "1".repeat(70),
			"\"\"", "\"7\"", "\"NaN\"", "NaN", "[]", "{}", "[7]", "01", "1.", ".5", "+1", "-", "tru", "nul", "'a'",
			"/* c */ 1", "\"\\ud83d\"", "\"\\ude00\"", "\"\\x\"", "\"\\u12g4\"", "\"\t\"", "\"red\"", "\"GREEN\"",
			"\" RED\"", "\"\\u0052ED\"", "\"2023-02-29\"", "\"2024-02-29\"", "\"2024-04-31\"", "\"0000-01-01\"",
			"\"2024-13-01\"", "\"2024-1-011\"", "\"2024-03-17T24:00:00Z\"", "\"2016-12-31T23:59:60Z\"",
			"\"2024-03-17T13:14Z\"", "\"2024-03-17T13:14:15.Z\"", "\"2024-03-17T13:14:15-00:00\"",
			"\"2024-03-17T13:14:15+18:00\"", "\"2024-03-17T13:14:15+0100\"", "\"0000-01-01T00:00:00+01:00\"",
			"\"2024-03-17T13:14:15.1234567891Z\"", "\"2024-03-17t13:14:15z\"", "\"2024-03-17T13:14:15Z\"",
			"\"2024-03-17T13:14:15\"", "\"0123456g-89ab-cdef-0123-456789abcdef\"");

	private static final byte[] DAMAGE = { '"', '\\', ',', ':', '{', '}', '[', ']', '0', 'e', '.', '-', ' ', '\n', 0,
			(byte) 0x80, (byte) 0xC0, (byte) 0xE0, (byte) 0xED, (byte) 0xF4, (byte) 0xFE };

	private final Random random;

	private final double oddness;

	private final boolean spaced;

	RandomJson(Random random, double oddness) {
		this.random = random;
		this.oddness = oddness;
		this.spaced = random.nextBoolean();
	}

	/** Changes one byte, or cuts the rest off. */
	static byte[] damaged(String json, Random random) {
		byte[] bytes = json.getBytes(StandardCharsets.UTF_8);
		int at = random.nextInt(bytes.length);
		bytes[at] = DAMAGE[random.nextInt(DAMAGE.length)];
		return (random.nextInt(4) == 0) ? Arrays.copyOf(bytes, at) : bytes;
	}

	private boolean surprise() {
		return this.random.nextDouble() < this.oddness;
	}

	private String pick(List<String> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	private String space() {
		return this.spaced ? pick(List.of("", "", " ", "\n  ", "\r\n\t", "\r")) : "";
	}

	private String join(String open, Stream<String> children, String close) {
		return children.map((child) -> space() + child + space())
			.collect(Collectors.joining(",", open, space() + close));
	}

	private Stream<String> some(int most, Supplier<String> maker) {
		return Stream.generate(maker).limit(this.random.nextInt(most + 1));
	}

	String array(Shape elements, int count) {
		return join("[", Stream.generate(() -> value(elements)).limit(count), "]");
	}

	private String member(String name, String value) {
		String written = name.replace("\"", "\\\"");
		return '"' + ((this.random.nextInt(8) == 0) ? written.replace("e", "\\u0065").replace("é", "\\u00e9") : written)
				+ '"' + space() + ":" + space() + value;
	}

	private String value(Shape type) {
		if (surprise()) {
			return pick(SURPRISES);
		}
		if (type.members() != null) {
			return object(type.members());
		}
		int[] keys = { 0 };
		return switch (type.name()) {
			case "List" -> array(type.content(), this.random.nextInt(4));
			case "Optional" -> value(type.content());
			case "Map" ->
				join("{", some(3, () -> member("k" + (surprise() ? 0 : keys[0]++), value(type.content()))), "}");
			default -> scalar(type.name());
		};
	}

	private String object(List<Member> members) {
		List<String> written = new ArrayList<>();
		for (Member member : members) {
			for (int copies = surprise() ? 2 * this.random.nextInt(2) : 1; copies > 0; copies--) {
				written.add(member(surprise() ? "alias" + written.size() : member.name(),
						surprise() ? "null" : value(member.type())));
			}
		}
		if (surprise()) {
			written.add(member(pick(List.of("ignored", "unknown", "SOMEFIELD0", "")), any(3)));
		}
		if (this.random.nextInt(4) == 0) {
			Collections.shuffle(written, this.random);
		}
		return join("{", written.stream(), "}");
	}

	/** Any value, with few names, so that they repeat, or with very many. */
	String any(int depth) {
		int most = (this.random.nextInt(12) == 0) ? 80 / Math.max(depth, 1) : 4;
		int names = this.random.nextBoolean() ? 12 : 1000;
		return switch (this.random.nextInt((depth > 0) ? 5 : 1)) {
			case 0 -> surprise() ? pick(SURPRISES) : scalar(pick(RandomTypes.SCALARS));
			case 1, 2 -> join("[", some(most, () -> any(depth - 1)), "]");
			default -> join("{", some(most,
					() -> member("name".repeat(surprise() ? 20 : 1) + this.random.nextInt(names), any(depth - 1))),
					"}");
		};
	}

	private String scalar(String type) {
		long number = this.random.nextLong() >> this.random.nextInt(Long.SIZE);
		var time = Instant
			.ofEpochSecond(this.random.nextInt(), this.random.nextBoolean() ? 0 : Math.floorMod(number, 1_000_000_000))
			.atOffset(ZoneOffset.ofTotalSeconds(this.random.nextBoolean() ? 0 : 900 * this.random.nextInt(-48, 56)));
		return switch (type) {
			case "boolean", "Boolean" -> String.valueOf(number < 0);
			case "byte" -> String.valueOf((byte) number);
			case "short", "Short" -> String.valueOf((short) number);
			case "int", "Integer" -> String.valueOf((int) number);
			case "long", "Long" -> String.valueOf(number);
			case "String" -> some((this.random.nextInt(30) == 0) ? 60 : 3, () -> pick(PIECES))
				.collect(Collectors.joining("", "\"", "\""));
			case "UUID" -> "\"" + new UUID(this.random.nextLong(), number) + "\"";
			case "LocalDate" -> "\"" + LocalDate.ofEpochDay(this.random.nextInt(-700_000, 2_900_000)) + "\"";
			case "LocalDateTime" -> '"' + DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) + '"';
			case "Instant", "OffsetDateTime" -> '"' + DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time) + '"';
			case "Colour" -> '"' + pick(List.of("RED", "grün", "gr\\u00fcn", "A_COLOUR_WITH_A_LONG_NAME")) + '"';
			default -> BigDecimal.valueOf(number, this.random.nextInt(-3, 22)).toString();
		};
	}

}
