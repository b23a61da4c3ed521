package dev.requestarena.allocator.internal.derive;

import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Date;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;

import static dev.requestarena.allocator.internal.derive.MappedType.mutable;

/** How each of the JDK's classes of {@link Date} is stored, without its subclasses. */
@SuppressWarnings("JavaUtilDate")
final class JdkDates {

	private JdkDates() {
	}

	static @Nullable ElementType<?> of(Class<?> type) {
		return switch (type.getName()) {
			case "java.util.Date" -> mutable(Date.class, ElementTypes.LONG, Date::getTime, Date::new);
			case "java.sql.Date", "java.sql.Time", "java.sql.Timestamp" -> Sql.of(type);
			default -> null;
		};
	}

	/** Apart, since a runtime may lack that module. */
	private static final class Sql {

		static ElementType<?> of(Class<?> type) {
			if (type == Timestamp.class) {
				return mutable(Timestamp.class, ElementTypes.of(Instant.class), Timestamp::toInstant, Timestamp::from);
			}
			return (type == Time.class) ? mutable(Time.class, ElementTypes.LONG, Time::getTime, Time::new)
					: mutable(java.sql.Date.class, ElementTypes.LONG, Date::getTime, java.sql.Date::new);
		}

	}

}
