package dev.requestarena.allocator.internal.derive;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;

import static dev.requestarena.allocator.internal.derive.MappedType.exact;

/**
 * The element types of the JDK's plain values, each made when it is first asked for. A
 * stored form of zeros is a value too, and is the default one.
 */
final class JdkValues {

	private JdkValues() {
	}

	static @Nullable ElementType<?> of(Class<?> type) {
		if (type.isArray()) {
			return ofArray(type.componentType());
		}
		return type.getPackageName().equals("java.time") ? ofTime(type.getSimpleName()) : switch (type.getName()) {
			case "java.math.BigDecimal" -> new DecimalType();
			case "java.math.BigInteger" -> exact(BigInteger.class, ElementTypes.BYTE_ARRAY, BigInteger::toByteArray,
					(bytes) -> (bytes.length > 0) ? new BigInteger(bytes) : BigInteger.ZERO);
			case "java.util.UUID" -> exact(UUID.class, ElementTypes.of(Halves.class),
					(id) -> new Halves(id.getMostSignificantBits(), id.getLeastSignificantBits()),
					(halves) -> new UUID(halves.high(), halves.low()));
			case "java.util.OptionalInt" -> exact(OptionalInt.class, GenericValues.optional(ElementTypes.INT),
					(value) -> value.stream().boxed().findAny(),
					(value) -> value.map(OptionalInt::of).orElse(OptionalInt.empty()));
			case "java.util.OptionalLong" -> exact(OptionalLong.class, GenericValues.optional(ElementTypes.LONG),
					(value) -> value.stream().boxed().findAny(),
					(value) -> value.map(OptionalLong::of).orElse(OptionalLong.empty()));
			case "java.util.OptionalDouble" -> exact(OptionalDouble.class, GenericValues.optional(ElementTypes.DOUBLE),
					(value) -> value.stream().boxed().findAny(),
					(value) -> value.map(OptionalDouble::of).orElse(OptionalDouble.empty()));
			default -> JdkNames.of(type);
		};
	}

	@SuppressWarnings({ "JavaInstantGetSecondsGetNano", "JavaDurationGetSecondsGetNano", "JavaPeriodGetDays" })
	private static @Nullable ElementType<?> ofTime(String name) {
		return switch (name) {
			case "Instant" ->
				exact(Instant.class, moment(), (time) -> new Moment(time.getEpochSecond(), time.getNano(), 0),
						(moment) -> Instant.ofEpochSecond(moment.seconds(), moment.nanos()));
			case "Duration" ->
				exact(Duration.class, moment(), (time) -> new Moment(time.getSeconds(), time.getNano(), 0),
						(moment) -> Duration.ofSeconds(moment.seconds(), moment.nanos()));
			case "LocalDate" -> exact(LocalDate.class, ElementTypes.LONG, LocalDate::toEpochDay, LocalDate::ofEpochDay);
			case "LocalTime" ->
				exact(LocalTime.class, ElementTypes.LONG, LocalTime::toNanoOfDay, LocalTime::ofNanoOfDay);
			case "LocalDateTime" ->
				exact(LocalDateTime.class, moment(), (time) -> Moment.of(time, ZoneOffset.UTC), Moment::local);
			case "OffsetDateTime" ->
				exact(OffsetDateTime.class, moment(), (time) -> Moment.of(time.toLocalDateTime(), time.getOffset()),
						(moment) -> moment.local().atOffset(moment.zoneOffset()));
			case "OffsetTime" -> exact(OffsetTime.class, moment(),
					(time) -> Moment.of(LocalDate.EPOCH.atTime(time.toLocalTime()), time.getOffset()),
					(moment) -> moment.local().toLocalTime().atOffset(moment.zoneOffset()));
			case "ZonedDateTime" -> exact(ZonedDateTime.class,
					ElementTypes.pair(moment(), ElementTypes.of(ZoneId.class)),
					(time) -> new Pair<>(Moment.of(time.toLocalDateTime(), time.getOffset()), time.getZone()),
					(pair) -> ZonedDateTime.ofLocal(pair.first().local(), pair.second(), pair.first().zoneOffset()));
			case "ZoneId" ->
				exact(ZoneId.class, ElementTypes.STRING, (zone) -> zone.equals(ZoneOffset.UTC) ? "" : zone.getId(),
						(id) -> id.isEmpty() ? ZoneOffset.UTC : ZoneId.of(id));
			case "ZoneOffset" ->
				exact(ZoneOffset.class, ElementTypes.INT, ZoneOffset::getTotalSeconds, ZoneOffset::ofTotalSeconds);
			case "Period" -> exact(Period.class, ElementTypes.of(Days.class),
					(period) -> new Days(period.getYears(), period.getMonths(), period.getDays()),
					(days) -> Period.of(days.years(), days.months(), days.days()));
			case "Year" -> exact(Year.class, ElementTypes.INT, Year::getValue, Year::of);
			case "YearMonth" ->
				exact(YearMonth.class, ElementTypes.of(LocalDate.class), (month) -> month.atDay(1), YearMonth::from);
			case "MonthDay" -> exact(MonthDay.class, ElementTypes.INT,
					(day) -> (day.getMonthValue() - 1) * 31 + day.getDayOfMonth() - 1,
					(number) -> MonthDay.of(number / 31 + 1, number % 31 + 1));
			default -> null;
		};
	}

	private static ElementType<Moment> moment() {
		return ElementTypes.of(Moment.class);
	}

	private static @Nullable ElementType<?> ofArray(Class<?> component) {
		return switch (component.getName()) {
			case "boolean" ->
				exact(boolean[].class, ElementTypes.BYTE_ARRAY, JdkValues::toBytes, JdkValues::toBooleans);
			case "short" -> array(short[].class, MemorySegment::ofArray,
					(bytes) -> bytes.toArray(ValueLayout.JAVA_SHORT_UNALIGNED));
			case "char" ->
				array(char[].class, MemorySegment::ofArray, (bytes) -> bytes.toArray(ValueLayout.JAVA_CHAR_UNALIGNED));
			case "int" ->
				array(int[].class, MemorySegment::ofArray, (bytes) -> bytes.toArray(ValueLayout.JAVA_INT_UNALIGNED));
			case "long" ->
				array(long[].class, MemorySegment::ofArray, (bytes) -> bytes.toArray(ValueLayout.JAVA_LONG_UNALIGNED));
			case "float" -> array(float[].class, MemorySegment::ofArray,
					(bytes) -> bytes.toArray(ValueLayout.JAVA_FLOAT_UNALIGNED));
			case "double" -> array(double[].class, MemorySegment::ofArray,
					(bytes) -> bytes.toArray(ValueLayout.JAVA_DOUBLE_UNALIGNED));
			default -> null;
		};
	}

	private static <A> ElementType<A> array(Class<A> type, Function<A, MemorySegment> view,
			Function<MemorySegment, A> copy) {
		return exact(type, ElementTypes.BYTE_ARRAY, (array) -> view.apply(array).toArray(ValueLayout.JAVA_BYTE),
				(bytes) -> copy.apply(MemorySegment.ofArray(bytes)));
	}

	private static byte[] toBytes(boolean[] values) {
		byte[] bytes = new byte[values.length];
		for (int i = 0; i < bytes.length; i++) {
			bytes[i] = (byte) (values[i] ? 1 : 0);
		}
		return bytes;
	}

	private static boolean[] toBooleans(byte[] bytes) {
		boolean[] values = new boolean[bytes.length];
		for (int i = 0; i < bytes.length; i++) {
			values[i] = bytes[i] != 0;
		}
		return values;
	}

	record Halves(long high, long low) {
	}

	record Days(int years, int months, int days) {
	}

	/** What a clock shows, and its offset from UTC. */
	record Moment(long seconds, int nanos, int offset) {

		@SuppressWarnings("JavaLocalDateTimeGetNano")
		static Moment of(LocalDateTime time, ZoneOffset offset) {
			return new Moment(time.toEpochSecond(ZoneOffset.UTC), time.getNano(), offset.getTotalSeconds());
		}

		LocalDateTime local() {
			return LocalDateTime.ofEpochSecond(this.seconds, this.nanos, ZoneOffset.UTC);
		}

		ZoneOffset zoneOffset() {
			return ZoneOffset.ofTotalSeconds(this.offset);
		}

	}

}
