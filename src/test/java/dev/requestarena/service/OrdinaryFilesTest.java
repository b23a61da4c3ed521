package dev.requestarena.service;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.TableException.Kind;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import static dev.requestarena.service.Tables.DEFAULT;
import static dev.requestarena.service.Tables.assertMalformed;
import static dev.requestarena.service.Tables.assertRefused;
import static dev.requestarena.service.Tables.utf8;
import static org.assertj.core.api.Assertions.assertThat;

class OrdinaryFilesTest {

	private static final String CLEAN = "name,note,amount\nZoë,5 €,10\nAl,x,2.5\nZoë,y,1\n";

	private static final Aggregation SUM = Aggregation.groupBy("name").with(Operation.SUM, "amount");

	private static final Charset WESTERN = Charset.forName("windows-1252");

	static Stream<byte[]> savedForms() {
		Stream<String> texts = Stream.of("\uFEFF" + CLEAN.replace("name", "\"name\""), CLEAN.replace(',', ';'),
				CLEAN.replace(',', '\t'), CLEAN.replace(',', '|'), "sep=;\r\n" + CLEAN.replace(',', ';'),
				CLEAN.replace("\n", "\r\n"), CLEAN.replace('\n', '\r'), CLEAN.replaceFirst("\n", "\r"),
				CLEAN.replace("\n", "\r\r\n"), CLEAN.strip(), CLEAN.replace(",1\n", ",\"1\""),
				"\n,,\n" + CLEAN.replace("Al", "\n  \n,,\nAl") + ",,,,\n", "Sales\n" + CLEAN, "amount\n" + CLEAN,
				"Sales,,\n,,\n" + CLEAN, "Sales, Q1, 2026\n\n" + CLEAN.replace(',', ';'), "\"Big\" sales\n" + CLEAN,
				CLEAN.replace("\n", ",\n"), CLEAN.replaceAll("(\\d)\n", "$1,\n"), CLEAN.replaceFirst("\n", ",\n"),
				CLEAN.replace(",", ", "));
		return Stream.concat(texts.map(Tables::utf8),
				Stream.of(CLEAN.getBytes(WESTERN), CLEAN.getBytes(StandardCharsets.UTF_16),
						CLEAN.getBytes(StandardCharsets.UTF_16LE), Tables.gzip(utf8(CLEAN)),
						("\uFEFF" + CLEAN.replace(',', '\t')).getBytes(StandardCharsets.UTF_16LE)));
	}

	@ParameterizedTest
	@MethodSource("savedForms")
	void aFileGivesTheAnswersOfItsCleanForm(byte[] file) {
		assertThat(DEFAULT.aggregate(file, SUM)).isEqualTo("name,count,amount_sum\nZoë,2,11\nAl,1,2.5\n");
		assertThat(DEFAULT.aggregate(file, Aggregation.groupBy())).isEqualTo("count\n3\n");
		assertThat(DEFAULT.sort(file, Sorting.by("amount")))
			.isEqualTo("name,note,amount\nZoë,y,1\nAl,x,2.5\nZoë,5 €,10\n");
	}

	@Test
	void theEncodingMayShowLateButMustBeOneEncoding() {
		String ascii = "name,amount\n" + "a,1\n".repeat(30_000);
		assertThat(DEFAULT.aggregate((ascii + "é,1").getBytes(WESTERN), SUM)).endsWith("\né,1,1\n");
		for (String mixed : new String[] { "Ã©,1\né,1", "é,1\nÃ©,1" }) {
			assertMalformed(() -> DEFAULT.aggregate((ascii + mixed).getBytes(WESTERN), SUM), 30_003, "charset");
		}
	}

	@ParameterizedTest
	@CsvSource({ "windows-1251,Москва", "GBK,北京", "Shift_JIS,東京都", "windows-1250,Wrocław", "IBM850,Genève" })
	void anotherCodePageIsReadOnlyWhenItIsDeclared(Charset charset, String city) {
		byte[] file = ("name,amount\n" + city + ",1\n").getBytes(charset);
		assertMalformed(() -> DEFAULT.aggregate(file, SUM), 2, "charset");
		assertThat(DEFAULT.with(charset).aggregate(file, SUM)).endsWith(city + ",1,1\n");
	}

	@Test
	void namesMatchExactlyFirstAndADuplicateMattersOnlyWhenAskedFor() {
		String file = "a,A, Cafe\u0301 ,x,x\n1,2,3,4,5\n";
		assertThat(DEFAULT.aggregate(file, Aggregation.groupBy("A", "CAFÉ"))).isEqualTo("A,CAFÉ,count\n2,3,1\n");
		assertRefused(() -> DEFAULT.sort(file, "x"), Kind.BAD_PARAMETER, "ambiguous", "4 and 5");
	}

	@Test
	void aDataRowIsNotTakenForTheHeaderUnlessItsLineIsGiven() {
		String file = "made,today\nk,v\nb,1\na,2\n";
		assertRefused(() -> DEFAULT.sort(file, "k"), Kind.BAD_PARAMETER, "header=2");
		assertThat(DEFAULT.with(new CsvOptions(null, null, 2, false)).sort(file, "k")).isEqualTo("k,v\na,2\nb,1\n");
	}

	@Test
	void aTitleAsWideAsTheTableIsToldByTheNamesOrElseRefused() {
		String file = "Sales, Q1, 2026\n\n" + CLEAN;
		assertThat(DEFAULT.sort(file, "name")).isEqualTo(DEFAULT.sort(CLEAN, "name"));
		assertMalformed(() -> DEFAULT.aggregate(file, Aggregation.groupBy()), 3, "header=3");
	}

	@ParameterizedTest
	@ValueSource(strings = { "São João", "Þórður", "«\u00A0été\u00A0»", "Größe", "à CAFÉ’S", "25 °C ± 2", "€€€€",
			"l’été", "5 µm²", "à", "hääyö" })
	void westernTextNeedsNoDeclaration(String text) {
		assertThat(DEFAULT.aggregate(("name,amount\n" + text + ",1\n").getBytes(WESTERN), SUM))
			.endsWith(text + ",1,1\n");
	}

	@Test
	void twoDelimitersThatBothFitAreSettledByTheParameter() {
		String file = "a,b;a\n1,2;3\n";
		assertMalformed(() -> DEFAULT.sort(file, "a"), 1, "delimiter parameter");
		assertThat(DEFAULT.with(new CsvOptions(null, ';', 0, false)).sort(file, "a"))
			.isEqualTo("\"a,b\",a\n\"1,2\",3\n");
	}

	@Test
	void aRowOfTheWrongWidthNeverShiftsOrLosesACell() {
		assertMalformed(() -> DEFAULT.sort("a,b\n1,2\n3,4,5\n", "a"), 3, "3 fields", "header has 2");
		assertMalformed(() -> DEFAULT.sort("a,b,c\n1,Lee, Jo,\n2,Al,\n", "a"), 2, "shifted", "ragged=true");
		assertMalformed(() -> DEFAULT.sort("a,b\n1,2\n3\n", "a"), 3, "ragged=true");
		assertThat(DEFAULT.with(new CsvOptions(null, null, 0, true)).sort("a,b\n3\n", "a")).isEqualTo("a,b\n3,\n");
		assertThat(DEFAULT.sort("a,\n2,\n1,note\n", "a")).isEqualTo("a,\n1,note\n2,\n");
	}

	@Test
	void aStrayQuoteIsTextAndAnUnclosedOneIsReportedWhereItOpened() {
		assertThat(DEFAULT.sort("a,b\n5\" nail,1\n", "a")).isEqualTo("a,b\n\"5\"\" nail\",1\n");
		for (String rest : new String[] { "3,4\n", "3,\"z\"\n", "3,4\n".repeat(300_000) }) {
			assertMalformed(() -> DEFAULT.sort("a,b\n\"1\n\",\"x\n" + rest, "a"), 3, "quote", "opens");
		}
	}

	@Test
	void whatIsNotCsvIsNamed() {
		byte[] noise = new byte[4000];
		new Random(1).nextBytes(noise);
		byte[] zipped = Tables.gzip(utf8(CLEAN));
		assertMalformed(() -> DEFAULT.aggregate("\n \n", SUM), 1, "empty");
		assertMalformed(() -> DEFAULT.aggregate("PK\3\4rest", SUM), 1, "workbook", "export it as CSV");
		assertMalformed(() -> DEFAULT.aggregate(noise, SUM), 1, "binary");
		assertMalformed(() -> DEFAULT.sort(CLEAN.replace("\n", "").replace("x", "7"), "name"), 1, "--data-binary");
		assertMalformed(() -> DEFAULT.aggregate(Arrays.copyOf(zipped, zipped.length - 5), SUM), 1, "cut short");
	}

	@Test
	void eachLimitAdmitsItsValueAndIsNamedPastIt() {
		Tables small = new Tables(new TableService(new CsvLimits(100, 20, 10, 3), 2), TableOptions.DEFAULTS);
		assertThat(small.sort("a,b,c\n1234567890,1234567,1\n", "a", "b")).endsWith("1234567890,1234567,1\n");
		assertMalformed(() -> small.sort("a\n12345678901\n1\n", "a"), 2, "tables.max-field-size");
		assertMalformed(() -> small.sort("a,b\n1234567890,1234567890\n1,2\n", "a"), 2, "tables.max-row-size");
		assertMalformed(() -> small.sort("a,b,c,d\n1,2,3,4\n", "a"), 1, "tables.max-columns");
		assertRefused(() -> small.sort("a\n".repeat(51), "a"), Kind.TOO_LARGE, "tables.max-upload-size");
		assertRefused(() -> small.sort("a\n", "a", "a", "a"), Kind.BAD_PARAMETER, "tables.max-keys");
	}

}
