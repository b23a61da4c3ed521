package dev.requestarena.json.internal.scan;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.UUID;

import org.jspecify.annotations.Nullable;

/**
 * Reads the latest string as a date, a time or a UUID, in the one form that programs
 * write. Any other gives null.
 */
final class IsoForms {

	static final int NO_DAY = Integer.MIN_VALUE;

	static final int DATE = "2024-03-17".length();

	private static final byte[] DAYS_OF_MONTH = { 0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	/** The number of 1 January 1970, where 1 March of the year -400 is the first day. */
	private static final int EPOCH = 865_566;

	private static final int DATE_TIME = "2024-03-17T13:14:15".length();

	private static final int OFFSET = "+01:00".length();

	private static final int UUID_LENGTH = 36;

	private static final int NANO_DIGITS = 9;

	private static final int LARGEST_OFFSET_HOURS = 17;

	/** Outside the range of every field, even as the last half of a year. */
	private static final int NO_NUMBER = -100_000;

	private IsoForms() {
	}

	private static int twoDigits(byte[] bytes, int at) {
		int tens = bytes[at] - '0';
		int ones = bytes[at + 1] - '0';
		return ((char) tens <= 9 && (char) ones <= 9) ? 10 * tens + ones : NO_NUMBER;
	}

	static @Nullable LocalDate date(JsonScanner in) {
		return (in.string.length() == DATE) ? dateAt(in.bytes, in.string.start()) : null;
	}

	private static @Nullable LocalDate dateAt(byte[] bytes, int at) {
		int day = epochDayAt(bytes, at);
		return (day != NO_DAY) ? LocalDate.of(yearAt(bytes, at), twoDigits(bytes, at + 5), twoDigits(bytes, at + 8))
				: null;
	}

	private static int yearAt(byte[] bytes, int at) {
		return 100 * twoDigits(bytes, at) + twoDigits(bytes, at + 2);
	}

	/** Reads ten bytes as a date, or gives {@link #NO_DAY}. */
	static int epochDayAt(byte[] bytes, int at) {
		int year = yearAt(bytes, at);
		int month = twoDigits(bytes, at + 5);
		int day = twoDigits(bytes, at + 8);
		if (bytes[at + 4] != '-' || bytes[at + 7] != '-' || year < 0 || month < 1 || month > 12 || day < 1
				|| (day > DAYS_OF_MONTH[month] && !(month == 2 && day == 29 && Year.isLeap(year)))) {
			return NO_DAY;
		}
		// Years that begin in March have their leap day last. LocalDate's way branches.
		int months = 12 * (year + 400) + month - 3;
		int years = months / 12;
		return 365 * years + years / 4 - years / 100 + years / 400 + (153 * (months % 12) + 2) / 5 + day - EPOCH;
	}

	static @Nullable LocalDateTime dateTime(JsonScanner in) {
		return dateTimeAt(in.bytes, in.string.start(), in.string.length());
	}

	private static @Nullable LocalDateTime dateTimeAt(byte[] bytes, int at, int length) {
		if (length < DATE_TIME || bytes[at + DATE] != 'T' || bytes[at + 13] != ':' || bytes[at + 16] != ':') {
			return null;
		}
		LocalDate date = dateAt(bytes, at);
		int hour = twoDigits(bytes, at + 11);
		int minute = twoDigits(bytes, at + 14);
		int second = twoDigits(bytes, at + 17);
		int nanos = (length > DATE_TIME) ? nanosAt(bytes, at + DATE_TIME, length - DATE_TIME - 1) : 0;
		return (date != null && (hour | minute | second | nanos) >= 0 && hour < 24 && minute < 60 && second < 60)
				? date.atTime(LocalTime.of(hour, minute, second, nanos)) : null;
	}

	private static int nanosAt(byte[] bytes, int point, int digits) {
		if (bytes[point] != '.' || digits < 1 || digits > NANO_DIGITS) {
			return NO_NUMBER;
		}
		int nanos = 0;
		for (int i = 1; i <= NANO_DIGITS; i++) {
			int digit = (i <= digits) ? bytes[point + i] - '0' : 0;
			if ((char) digit > 9) {
				return NO_NUMBER;
			}
			nanos = 10 * nanos + digit;
		}
		return nanos;
	}

	static @Nullable OffsetDateTime offsetDateTime(JsonScanner in) {
		int at = in.string.start();
		int length = in.string.length();
		if (length <= DATE_TIME) {
			return null;
		}
		boolean utc = in.bytes[at + length - 1] == 'Z';
		ZoneOffset offset = utc ? ZoneOffset.UTC : offsetAt(in.bytes, at + length - OFFSET);
		LocalDateTime local = dateTimeAt(in.bytes, at, length - (utc ? 1 : OFFSET));
		return (offset != null && local != null) ? local.atOffset(offset) : null;
	}

	private static @Nullable ZoneOffset offsetAt(byte[] bytes, int at) {
		int sign = (bytes[at] == '+') ? 1 : (bytes[at] == '-') ? -1 : 0;
		int hours = twoDigits(bytes, at + 1);
		int minutes = twoDigits(bytes, at + 4);
		return (sign != 0 && bytes[at + 3] == ':' && (hours | minutes) >= 0 && hours <= LARGEST_OFFSET_HOURS
				&& minutes < 60) ? ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes) : null;
	}

	static @Nullable UUID uuid(JsonScanner in) {
		byte[] bytes = in.bytes;
		int at = in.string.start();
		if (in.string.length() != UUID_LENGTH || bytes[at + 8] != '-' || bytes[at + 13] != '-' || bytes[at + 18] != '-'
				|| bytes[at + 23] != '-') {
			return null;
		}
		long first = hexAt(bytes, at, 8);
		long second = hexAt(bytes, at + 9, 4);
		long third = hexAt(bytes, at + 14, 4);
		long fourth = hexAt(bytes, at + 19, 4);
		long fifth = hexAt(bytes, at + 24, 12);
		return ((first | second | third | fourth | fifth) >= 0)
				? new UUID((first << 32) | (second << 16) | third, (fourth << 48) | fifth) : null;
	}

	private static long hexAt(byte[] bytes, int at, int digits) {
		long value = 0;
		for (int i = at; i < at + digits; i++) {
			int digit = bytes[i] & 0xFF;
			if (!HexFormat.isHexDigit(digit)) {
				return -1;
			}
			value = (value << 4) | HexFormat.fromHexDigit(digit);
		}
		return value;
	}

}
