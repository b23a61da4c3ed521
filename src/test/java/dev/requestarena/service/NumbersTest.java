package dev.requestarena.service;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;

import static dev.requestarena.service.Tables.DEFAULT;
import static dev.requestarena.service.Tables.assertMalformed;
import static org.assertj.core.api.Assertions.assertThat;

class NumbersTest {

	private static final Aggregation SUM = Aggregation.groupBy().with(Operation.SUM, "v");

	private static String column(String... cells) {
		return "k,v\nx,\"" + String.join("\"\nx,\"", cells) + "\"\n";
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			value = { "+5|5", "-007|-7", "\" 12\u00A0\"|12", "1.5E+3|1500", "25e-2|0.25", ".5|0.5", "5.|5",
					"\u22123|-3", "1,5|1.5", "0,123|0.123", "1234,567|1234.567", "1.234|1.234", "1,234.50|1234.50",
					"1.234,5|1234.5", "1,234,567|1234567", "1.234.567|1234567", "1 234,5|1234.5", "1\u202F234|1234",
					"1'234.5|1234.5", "12,34,567.8|1234567.8", "0E8|0", "-0|0", "1,05|1.05", "$9.50|9.50",
					"9,50 €|9.50", "(25.10)|-25.10", "25.10-|-25.10", "7%|7", "-$5|-5", "$-5|-5",
					"($1,234.50)|-1234.50", "R$ 1.234,5|1234.5", "Infinity|Inf", "-inf|-Inf" })
	void aNumberIsReadAsItsWriterMeantIt(String cell, String value) {
		assertThat(DEFAULT.aggregate(column(cell), SUM)).endsWith("\n1," + value + "\n");
	}

	@ParameterizedTest
	@ValueSource(strings = { ".", "1e", "e1", "1..2", "1.2.3", "1,23,4", "12 34", "1,234,5", "$5%", "(5", "(-5)",
			"0x10", "Infinit", "--1", "-1-", "NAx", "1,2345.6" })
	void anythingElseIsRefused(String cell) {
		assertMalformed(() -> DEFAULT.aggregate(column("1.5", cell), SUM), 3, "is not a number");
	}

	@Test
	void aCommaIsNeverGuessed() {
		String file = column("7", "1,234");
		assertMalformed(() -> DEFAULT.aggregate(file, SUM), 3, "'1,234'", "decimal=point or decimal=comma");
		assertMalformed(() -> DEFAULT.sort(file, "v"), 3, "decimal=point or decimal=comma");
		assertThat(DEFAULT.with(DecimalMark.POINT).aggregate(file, SUM)).endsWith(",1241\n");
		assertThat(DEFAULT.with(DecimalMark.COMMA).aggregate(file, SUM)).endsWith(",8.234\n");
	}

	@Test
	void aPointIsNotGuessedInAFileWithSemicolons() {
		assertMalformed(() -> DEFAULT.aggregate("k;v\nx;1.234\n", SUM), 2, "decimal=comma");
	}

	@Test
	void evidenceInTheLastRowSettlesEveryEarlierOne() {
		Aggregation all = SUM.with(Operation.MIN, "v").with(Operation.MAX, "v").with(Operation.MEAN, "v");
		String file = "k;v\n" + "x;1,500\nx;2.000\n".repeat(9999);
		assertThat(DEFAULT.aggregate(file + "x;1501.5\nx;0.5", all)).endsWith("20000,15020000.000,0.5,1501.5,751\n");
		assertThat(DEFAULT.aggregate(file + "x;2001\nx;0,5", all)).endsWith("20000,20015000.000,0.5,2001,1000.75\n");
	}

	@Test
	void twoMarksInOneColumnAreRefused() {
		assertMalformed(() -> DEFAULT.aggregate(column("1.5", "2,5"), SUM), 3, "'2,5'", "'1.5' on line 2");
		assertMalformed(() -> DEFAULT.with(DecimalMark.COMMA).aggregate(column("1.5"), SUM), 2, "decimal parameter");
	}

	@ParameterizedTest
	@ValueSource(strings = { "NA\u00A0", "\u202Fnull", " \u00A0#N/A\u00A0 " })
	void aMissingValueMayHaveTheSpacesThatANumberMay(String cell) {
		assertThat(DEFAULT.aggregate(column("9", cell, "10"), SUM)).endsWith("\n3,19\n");
		assertThat(DEFAULT.sort(column("10", cell, "9"), "v")).startsWith("k,v\nx,9\nx,10\n");
	}

	@ParameterizedTest
	@ValueSource(strings = { "-3", "(3)", "3-" })
	void aPercentageIsNotAddedToANumberWithNoUnit(String cell) {
		assertMalformed(() -> DEFAULT.aggregate(column("5%", cell), SUM), 2, "is a percentage");
	}

}
