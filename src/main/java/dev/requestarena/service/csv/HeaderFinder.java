package dev.requestarena.service.csv;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.service.csv.Sample.Choice;

/**
 * Works out a file's delimiter and header together. The names that a request asks for are
 * the best evidence of both.
 */
final class HeaderFinder {

	private static final List<Character> USUAL_DELIMITERS = List.of(',', ';', '\t', '|');

	/** Excel's note of the delimiter, perhaps quoted or padded like a row. */
	private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[,;\t| ]*");

	/** The buffer grows no further in search of a header under a long preamble. */
	private static final int PREAMBLE_BYTES = 200 * 1024;

	private static final Comparator<Choice> BEST_LAST = Comparator.comparing(Choice::mostFit)
		.thenComparing((choice) -> choice.header().width() > 1)
		.thenComparingLong((choice) -> -choice.misfits())
		.thenComparingInt((choice) -> choice.header().filled());

	private static final String CURL_D = "If it was sent with curl -d, which removes line ends, use --data-binary.";

	private final TextBuffer text;

	private final CsvOptions options;

	private final CsvLimits limits;

	private final Set<String> wanted;

	HeaderFinder(TextBuffer text, CsvOptions options, CsvLimits limits, Collection<String> wanted) {
		this.text = text;
		this.options = options;
		this.limits = limits;
		this.wanted = Set.copyOf(Header.foldAll(wanted));
	}

	/** Leaves the buffer at the first row after the header. */
	Layout find() throws IOException {
		this.text.refill();
		Character marked = readSepLine();
		Character delimiter = (this.options.delimiter() != null) ? this.options.delimiter() : marked;
		while (this.text.line < this.options.headerLine()) {
			if (!this.text.skipLine() || (this.text.ended && this.text.position == this.text.limit)) {
				throw TableException.badParameter(
						"The file ends before line " + this.options.headerLine() + ", which header points to.");
			}
		}
		Set<String> names = (this.options.headerLine() == CsvOptions.NO_HEADER) ? Set.of() : this.wanted;
		for (int most = Sample.ROWS;;) {
			List<Sample> samples = sample(delimiter, most);
			List<Choice> choices = choices(samples, names, delimiter == null);
			if (!choices.isEmpty()) {
				refuseTie(choices);
				refuseRival(choices.getLast());
				return take(choices.getLast(), "");
			}
			if (samples.getFirst().cutShort && !this.text.exceedsRowLimit()
					&& (most == Sample.ROWS || this.text.limit < PREAMBLE_BYTES)) {
				this.text.refill();
			}
			else if (most == Sample.ROWS && this.options.headerLine() == 0) {
				most = Sample.MOST_ROWS;
			}
			else {
				return takeWithoutNames(samples, delimiter == null);
			}
		}
	}

	private @Nullable Character readSepLine() throws IOException {
		byte[] bytes = this.text.bytes;
		Matcher line = SEP_LINE.matcher(new String(bytes, 0, this.text.endOfLine(0), StandardCharsets.UTF_8));
		if (this.options.headerLine() == 1 || !line.matches()) {
			return null;
		}
		char delimiter = line.group(1).charAt(0);
		if (!CsvOptions.isDelimiter(delimiter)) {
			throw TableException.malformed(1,
					"sep= names a delimiter that is not supported. Use a comma, semicolon, tab or pipe.");
		}
		this.text.skipLine();
		return delimiter;
	}

	private List<Sample> sample(@Nullable Character given, int most) {
		if (given != null) {
			return List.of(new Sample(this.text, new Dialect(given, false, this.options.syntax()), this.limits, most));
		}
		List<Sample> samples = new ArrayList<>();
		for (char delimiter : USUAL_DELIMITERS) {
			if (delimiter == ',' || occurs(delimiter, false)) {
				samples.add(
						new Sample(this.text, new Dialect(delimiter, false, this.options.syntax()), this.limits, most));
				if (occurs(delimiter, true)) {
					samples.add(new Sample(this.text, new Dialect(delimiter, true, this.options.syntax()), this.limits,
							most));
				}
			}
		}
		return samples;
	}

	private boolean occurs(char delimiter, boolean beforeSpace) {
		byte[] bytes = this.text.bytes;
		for (int at = this.text.position; at < this.text.limit; at += Long.BYTES) {
			long found = Words.equalTo(Words.get(bytes, at), delimiter);
			if ((beforeSpace ? found & Words.equalTo(Words.get(bytes, at + 1), ' ') : found) != 0) {
				return true;
			}
		}
		return false;
	}

	private List<Choice> choices(List<Sample> samples, Set<String> names, boolean detecting) {
		List<Choice> choices = new ArrayList<>();
		for (Sample sample : samples) {
			Choice choice = sample.header(names, this.options.headerLine() != 0);
			if (choice == null || (detecting && !isShownByHeader(choice))) {
				continue;
			}
			if (sample.dialect.spaced()) {
				choices.removeIf((other) -> other.sample().dialect.delimiter() == sample.dialect.delimiter());
			}
			choices.add(choice);
		}
		choices.sort(BEST_LAST);
		return choices;
	}

	/** A header of one cell shows no delimiter, and is read with the usual comma. */
	private static boolean isShownByHeader(Choice choice) {
		Dialect dialect = choice.sample().dialect;
		if (dialect.spaced()) {
			return choice.header().filled() > 1 && choice.header().spaced();
		}
		return choice.header().width() > 1 || dialect.delimiter() == ',';
	}

	private void refuseTie(List<Choice> choices) {
		List<Choice> perfect = choices.stream()
			.filter((choice) -> choice.misfits() == 0 && choice.header().filled() > 1)
			.toList();
		if (perfect.size() > 1 && !this.wanted.isEmpty()) {
			throw TableException.malformed(perfect.getLast().header().line(),
					"the file reads equally well with a " + perfect.getFirst().sample().dialect.name() + " and with a "
							+ perfect.getLast().sample().dialect.name()
							+ " between fields. Say which with the delimiter parameter.");
		}
	}

	/** A title could pass for the header, if it has the names or none are asked for. */
	private void refuseRival(Choice choice) {
		long rival = (this.options.headerLine() == 0) ? choice.sample().rivalOf(choice.header(), this.wanted) : 0;
		if (rival > 0) {
			throw TableException.malformed(rival, "either this line or line " + choice.header().line()
					+ " may be the header. Say which with the header parameter, such as header=" + rival + ".");
		}
	}

	/** No header has the names, so the likeliest is taken, to say which there are. */
	private Layout takeWithoutNames(List<Sample> samples, boolean detecting) {
		List<Choice> choices = choices(samples, Set.of(), detecting);
		if (choices.isEmpty()) {
			throw noRows(samples);
		}
		Choice choice = choices.getLast();
		long elsewhere = samples.stream()
			.mapToLong((sample) -> sample.lineWith(this.wanted))
			.filter((line) -> line > choice.header().line())
			.min()
			.orElse(0);
		return take(choice, "Line " + choice.header().line() + " was read as the header, with a "
				+ choice.sample().dialect.name() + " between fields. "
				+ ((choice.header().numbers() && this.options.headerLine() == 0)
						? "If the file has no header, pass header=0, and name columns by their numbers. " : "")
				+ ((elsewhere > 0) ? "If the header is line " + elsewhere + ", pass header=" + elsewhere + "."
						: "Use one of its columns, or correct the reading with the header or delimiter parameter."));
	}

	private TableException noRows(List<Sample> samples) {
		TableException fault = samples.getFirst().firstFault;
		if (fault == null && this.text.ended) {
			return TableException.malformed(1,
					"the file is empty. Send a header and its rows as the body, as curl --data-binary @file does.");
		}
		fault = (fault != null) ? fault : this.limits.rowTooLarge(this.text.line);
		return (this.options.sentAsForm() && this.text.endOfLine(0) == this.text.limit) ? fault.and(CURL_D) : fault;
	}

	private Layout take(Choice choice, String hint) {
		Dialect dialect = choice.sample().dialect;
		RowParser parser = new RowParser(this.text, dialect, this.limits);
		if (this.options.headerLine() == CsvOptions.NO_HEADER) {
			parser.names = IntStream.rangeClosed(1, choice.header().width()).mapToObj(String::valueOf).toList();
			return new Layout(dialect,
					new Header(parser.names, 0, "file", "With header=0, columns go by their numbers, from 1."), parser);
		}
		parser.parse(choice.header().offset(), choice.header().line());
		byte last = this.text.bytes[parser.next - 1];
		boolean suspect = choice.header().numbers()
				|| (this.options.sentAsForm() && (parser.cells > this.wanted.size() || !hint.isEmpty()));
		if (suspect && choice.header().offset() == 0 && last != '\n' && last != '\r') {
			throw TableException.malformed(1, "the file is one line with no end, and so has no rows.").and(CURL_D);
		}
		parser.names = choice.sample().hasRowNames(choice.header())
				? Stream.concat(Stream.of(""), parser.texts().stream()).toList() : parser.texts();
		this.text.position = parser.next;
		this.text.line = parser.nextLine;
		return new Layout(dialect, new Header(parser.names, choice.header().line(), "file", hint), parser);
	}

	/** How the rest of a file is to be read. */
	record Layout(Dialect dialect, Header header, RowParser parser) {
	}

}
