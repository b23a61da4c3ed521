package dev.requestarena.service.date;

import java.time.Month;
import java.time.Year;
import java.util.List;

import dev.requestarena.service.csv.Words;
import org.jspecify.annotations.Nullable;

/**
 * Reads a date, a time, or a date and then a time, and creates no object: a sort reads
 * each cell several times. A year of two digits lies from 1969 to 2068. For one thread.
 */
final class DateParser {

	private static final List<String> MONTHS = List.of("january", "february", "march", "april", "may", "june", "july",
			"august", "september", "october", "november", "december");

	private static final int NONE = -1;

	/** The year, or -1 for a time alone. */
	int year;

	/**
	 * The month and the day or, where {@link #eitherOrder}, the two numbers as they were
	 * written.
	 */
	int first;

	int second;

	boolean eitherOrder;

	/** Whether it is three short numbers that are a date with the year first. */
	boolean shortYearFirst;

	boolean timed;

	/**
	 * Whether a time has seconds, whether it has AM or PM, and whether its hour is one
	 * digit.
	 */
	boolean hasSeconds;

	boolean halfDay;

	boolean unpadded;

	boolean zoned;

	/** Since midnight, less the zone's offset. */
	long nanos;

	private byte[] bytes = new byte[0];

	private int at;

	private int end;

	/** The digits of the last number. */
	private int digits;

	final @Nullable DateOrder given;

	DateParser(@Nullable DateOrder given) {
		this.given = given;
	}

	boolean parse(byte[] cell, int from, int to) {
		this.bytes = cell;
		this.at = from;
		this.end = to;
		this.year = NONE;
		this.nanos = 0;
		this.eitherOrder = false;
		this.shortYearFirst = false;
		this.timed = false;
		this.zoned = false;
		spaces();
		int start = this.at;
		boolean timeAlone = number() != NONE && peek() == ':';
		this.at = start;
		if (!timeAlone && !date()) {
			return false;
		}
		boolean comma = skip(',');
		boolean apart = spaces() || comma || timeAlone || skip('T');
		if (this.at < to && !(apart && time())) {
			return false;
		}
		spaces();
		return this.at == to;
	}

	private boolean date() {
		int month = monthName();
		if (month != NONE) {
			gap();
			int number = number();
			return (this.digits == 4) ? set(number, month, 1)
					: ordinal() && gap() && set(year(number(), this.digits), month, number);
		}
		int lead = number();
		int leadDigits = this.digits;
		int mark = peek();
		int afterLead = this.at;
		month = (leadDigits <= 2 && ordinal() && gap()) ? monthName() : NONE;
		if (month != NONE) {
			return gap() && set(year(number(), this.digits), month, lead);
		}
		this.at = afterLead;
		return (mark == '-' || mark == '/' || mark == '.') && skip(mark) && numbers(lead, leadDigits, mark);
	}

	private boolean numbers(int lead, int leadDigits, int mark) {
		int middle = number();
		int middleDigits = this.digits;
		if (middleDigits > 2 || !skip(mark)) {
			return leadDigits == 4 && middleDigits == 2 && mark != '.' && set(lead, middle, 1);
		}
		if (leadDigits == 4) {
			return set(lead, middle, number()) && this.digits <= 2;
		}
		int last = number();
		this.shortYearFirst = this.digits <= 2 && set(year(lead, leadDigits), middle, last);
		if (this.given == DateOrder.YMD && this.digits <= 2) {
			return this.shortYearFirst;
		}
		int fullYear = year(last, this.digits);
		// With a short year and no word from the sender, 1.2.10 is more likely a version,
		// and 24-09-30 may have its year first.
		boolean plausible = this.given != null || this.digits == 4 || mark == '/'
				|| (mark == '.' && leadDigits == 2 && middleDigits == 2);
		this.eitherOrder = true;
		return leadDigits <= 2 && plausible && (set(fullYear, lead, middle) || exists(fullYear, middle, lead));
	}

	private boolean set(int fullYear, int month, int day) {
		this.year = fullYear;
		this.first = month;
		this.second = day;
		return exists(fullYear, month, day);
	}

	private static boolean exists(int year, int month, int day) {
		return year >= 0 && month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
	}

	private static int year(int number, int digits) {
		return (digits == 4) ? number : (digits == 2) ? number + ((number < 69) ? 2000 : 1900) : NONE;
	}

	private int monthName() {
		int length = 0;
		while (this.at + length < this.end && Character.isLetter(this.bytes[this.at + length])) {
			length++;
		}
		for (int month = 0; length >= 3 && month < MONTHS.size(); month++) {
			String name = MONTHS.get(month);
			if ((length == 3 || length == name.length() || (length == 4 && month == 8)) && word(name, length)) {
				return month + 1;
			}
		}
		return NONE;
	}

	/** Passes the ending of 1st or 22nd, if there is one. */
	private boolean ordinal() {
		var _ = word("st", 2) || word("nd", 2) || word("rd", 2) || word("th", 2);
		return this.digits > 0 && this.digits <= 2;
	}

	private boolean gap() {
		int start = this.at;
		while (peek() == ' ' || peek() == '-' || peek() == '/' || peek() == '.' || peek() == ',') {
			this.at++;
		}
		return this.at > start;
	}

	private boolean time() {
		int hour = number();
		this.unpadded = this.digits == 1;
		int minute = (this.digits <= 2 && skip(':')) ? twoDigits() : NONE;
		this.hasSeconds = skip(':');
		int seconds = this.hasSeconds ? twoDigits() : 0;
		long fraction = 0;
		if (skip('.') || skip(',')) {
			for (long unit = 100_000_000; peek() >= '0' && peek() <= '9'; unit /= 10) {
				fraction += unit * (this.bytes[this.at++] - '0');
			}
		}
		spaces();
		boolean morning = word("am", 2);
		this.halfDay = morning || word("pm", 2);
		if (this.halfDay) {
			hour = (hour > 12) ? NONE : hour % 12 + (morning ? 0 : 12);
		}
		spaces();
		this.timed = true;
		this.nanos = ((hour * 60L + minute - zoneMinutes()) * 60 + seconds) * 1_000_000_000 + fraction;
		return hour >= 0 && hour <= 24 && minute >= 0 && minute < 60 && seconds >= 0 && seconds <= 60;
	}

	private int zoneMinutes() {
		this.zoned = word("z", 1) || word("utc", 3) || word("gmt", 3);
		int start = this.at;
		int sign = skip('+') ? 1 : skip('-') ? -1 : 0;
		int number = (sign != 0) ? number() : NONE;
		int minutes = (number == NONE) ? NONE : (this.digits == 4) ? number / 100 * 60 + number % 100
				: (this.digits <= 2) ? number * 60 + (skip(':') ? twoDigits() : 0) : NONE;
		if (minutes < 0 || minutes > 18 * 60) {
			this.at = start;
			return 0;
		}
		this.zoned = true;
		return sign * minutes;
	}

	private int twoDigits() {
		int number = number();
		return (this.digits == 2) ? number : NONE;
	}

	/** Reads up to five digits, or returns -1. */
	private int number() {
		int number = 0;
		for (this.digits = 0; this.digits < 5 && peek() >= '0' && peek() <= '9'; this.digits++) {
			number = 10 * number + this.bytes[this.at++] - '0';
		}
		return (this.digits > 0) ? number : NONE;
	}

	/** Passes the start of a word, in any case. */
	private boolean word(String word, int length) {
		for (int i = 0; i < length; i++) {
			if (this.at + i >= this.end || (this.bytes[this.at + i] | 0x20) != word.charAt(i)) {
				return false;
			}
		}
		this.at += length;
		return true;
	}

	private boolean spaces() {
		int start = this.at;
		this.at = Words.skipSpaces(this.bytes, start, this.end);
		return this.at > start;
	}

	private boolean skip(int mark) {
		boolean found = peek() == mark;
		this.at += found ? 1 : 0;
		return found;
	}

	private int peek() {
		return (this.at < this.end) ? this.bytes[this.at] : 0;
	}

}
