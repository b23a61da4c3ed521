package dev.requestarena.json.internal.scan;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.deser.jdk.NumberDeserializers;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.deser.jdk.UUIDDeserializer;
import tools.jackson.databind.ext.javatime.deser.InstantDeserializer;
import tools.jackson.databind.ext.javatime.deser.LocalDateDeserializer;
import tools.jackson.databind.ext.javatime.deser.LocalDateTimeDeserializer;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/**
 * The values that are one token, each in its natural form. A coercion, such as a number
 * in quotes, is left to Jackson.
 */
enum Scalar implements ValueReader {

	STRING(StringDeserializer.class, "\" a \"", "\"\""),

	BOOLEAN(NumberDeserializers.BooleanDeserializer.class, "true", "false"),

	BYTE(NumberDeserializers.ByteDeserializer.class, "-128"),

	SHORT(NumberDeserializers.ShortDeserializer.class, "-32768"),

	INT(NumberDeserializers.IntegerDeserializer.class, "7"),

	LONG(NumberDeserializers.LongDeserializer.class, "7"),

	FLOAT(NumberDeserializers.FloatDeserializer.class, "7", "0.1"),

	DOUBLE(NumberDeserializers.DoubleDeserializer.class, "7", "0.1"),

	DECIMAL(NumberDeserializers.BigDecimalDeserializer.class, "700", "1.50", "1e2"),

	UUID(UUIDDeserializer.class, "\"01234567-89ab-cdef-0123-456789ABCDEF\""),

	DATE(LocalDateDeserializer.class, "\"2024-03-17\""),

	DATE_TIME(LocalDateTimeDeserializer.class, "\"2024-03-17T13:14:15.123456789\""),

	INSTANT(InstantDeserializer.class, "\"2024-03-17T13:14:15.123456789Z\"", "\"2024-03-17T13:14:15-02:30\""),

	WITH_OFFSET(InstantDeserializer.class, "\"2024-03-17T13:14:15.123456789-02:30\""),

	/**
	 * An {@link OffsetDateTime} that is moved to the mapper's zone, where that is UTC.
	 */
	IN_UTC(InstantDeserializer.class, "\"2024-03-17T13:14:15.123456789-02:30\"");

	final Class<?> deserializer;

	/** What both must read alike, which shows the settings that would change a value. */
	@SuppressWarnings("ImmutableEnumChecker")
	final List<String> samples;

	Scalar(Class<?> deserializer, String... samples) {
		this.deserializer = deserializer;
		this.samples = List.of(samples);
	}

	/** Passes a whole number that so many bytes hold. */
	static int scanWhole(JsonScanner in, int position, int bytes) {
		int end = in.number.scan(position);
		int unused = Long.SIZE - bytes * Byte.SIZE;
		long value = in.number.unscaled();
		return (in.number.isLong() && (value << unused) >> unused == value) ? end : MISS;
	}

	/** Passes a number for a floating-point value. */
	static int scanReal(JsonScanner in, int position) {
		int end = in.number.scan(position);
		return (in.number.isMinusZero() || (in.number.isWhole() && !in.number.isLong())) ? MISS : end;
	}

	@Override
	public @Nullable Object read(JsonScanner in, int position) {
		in.after = switch (this) {
			case BOOLEAN -> in.booleanAt(position);
			case BYTE -> scanWhole(in, position, Byte.BYTES);
			case SHORT -> scanWhole(in, position, Short.BYTES);
			case INT -> scanWhole(in, position, Integer.BYTES);
			case LONG -> scanWhole(in, position, Long.BYTES);
			case FLOAT, DOUBLE -> scanReal(in, position);
			case DECIMAL -> in.number.scan(position);
			default -> in.string.scan(position);
		};
		Object value = (in.after >= 0) ? valueOf(in, position) : null;
		return (value != null) ? value : ValueReader.miss(in);
	}

	private @Nullable Object valueOf(JsonScanner in, int position) {
		NumberToken number = in.number;
		return switch (this) {
			case STRING -> in.string.text();
			case BOOLEAN -> Boolean.valueOf(in.at(position) == 't');
			case BYTE -> Byte.valueOf((byte) number.unscaled());
			case SHORT -> Short.valueOf((short) number.unscaled());
			case INT -> Integer.valueOf((int) number.unscaled());
			case LONG -> Long.valueOf(number.unscaled());
			case FLOAT -> finite(number.toFloat());
			case DOUBLE -> finite(number.toDouble());
			case DECIMAL -> number.toDecimal();
			case UUID -> IsoForms.uuid(in);
			case DATE -> IsoForms.date(in);
			case DATE_TIME -> IsoForms.dateTime(in);
			case WITH_OFFSET, INSTANT, IN_UTC -> timeOf(IsoForms.offsetDateTime(in));
		};
	}

	private @Nullable Object timeOf(@Nullable OffsetDateTime written) {
		if (written == null || this == WITH_OFFSET) {
			return written;
		}
		return (this == INSTANT) ? written.toInstant() : written.withOffsetSameInstant(ZoneOffset.UTC);
	}

	private static @Nullable Number finite(Number value) {
		return Double.isFinite(value.doubleValue()) ? value : null;
	}

}
