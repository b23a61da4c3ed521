package dev.requestarena.service;

import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.requestarena.support.RunningApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/** A reply says how its file was read, and owns up to each guess. */
class ReadingTest {

	@RegisterExtension
	static RunningApplication app = new RunningApplication(TableServiceApplication.class);

	private final TableClient client = new TableClient(app);

	private String header(byte[] file, String request, String name) {
		HttpResponse<String> reply = this.client.send(file, request);
		assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
		return reply.headers().firstValue(name).orElse("");
	}

	private String doubts(String file, String request) {
		return header(TableClient.bytes(file), request, "Read-As").replaceFirst(".*?(, doubts=\\((.*)\\))?$", "$2");
	}

	@Test
	void everyChoiceIsInTheHeader() {
		byte[] file = "Bericht\n\nOrt;Tag;Größe\n-;-;m\nKöln;30.09.2024;1,5\n#x\n;;\nOrt;Tag;Größe\nUlm;01.10.2024;2\n\nEnde\n"
			.getBytes(Charset.forName("windows-1252"));
		assertThat(header(file, "aggregate?by=ort&max=Tag&sum=Gr%C3%B6%C3%9Fe&skip=1&comment=%23&footer=1", "Read-As"))
			.isEqualTo(
					"charset=\"windows-1252\", delimiter=%\";\", header=3, rows=2, left-out=5, columns=(%\"Ort\";type=text "
							+ "%\"Tag\";type=date;date=dmy %\"Gr%c3%b6%c3%9fe\";type=number;decimal=comma), doubts=(charset;line=1)");
		assertThat(header("7\t8\n".getBytes(Charset.forName("UTF-16")), "sort?by=2&header=0", "Read-As")).isEqualTo(
				"charset=\"UTF-16BE\", delimiter=%\"%09\", header=0, rows=1, left-out=0, columns=(%\"2\";type=number;decimal=point)");
	}

	@Test
	void theHeadersStaySmallAndTheirTextStaysText() {
		List<String> names = IntStream.range(0, 8).mapToObj((i) -> "😀".repeat(40) + i).toList();
		byte[] file = TableClient
			.bytes(String.join(",", names) + "⏎" + ("\"1\r\n\"\"%" + "😀".repeat(99) + "\",").repeat(8));
		String request = names.stream()
			.map((name) -> "by=" + "%F0%9F%98%80".repeat(40) + name.substring(80))
			.collect(Collectors.joining("&", "sort?", ""));
		assertThat(header(file, request, "Read-As")).hasSizeLessThan(1400).matches("[ -~]*;more=6");
		assertThat(header(file, request, "Sorted-As-Text")).hasSizeLessThan(3100)
			.matches("[ -~]*")
			.contains("cell=%\"1%0d%0a%22%25");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			Jan-24⏎Feb-24⏎Dec-23          | v      | %"v";cell=%"Jan-24";line=2
			900 kr⏎"1,000 kr"⏎none        | v      | %"v";cell=%"900 kr";line=2
			9⏎NA⏎NA⏎NA⏎2024-01-01         | v      | %"v";cell=%"2024-01-01";line=6
			1:27:09⏎45:31                 | v      | %"v";cell=%"45:31";line=3
			Jan-24⏎Feb-24                 | v:text | ``
			Oslo⏎Rome⏎Area 51             | v      | ``
			""")
	void aKeyOfMostlyDigitsThatSortsAsTextSaysSo(String cells, String key, String header) {
		byte[] file = TableClient.bytes("v⏎" + cells);
		assertThat(header(file, "sort?by=" + key, "Sorted-As-Text")).isEqualTo(header);
		assertThat(header(file, "aggregate?by=v&order=" + key, "Sorted-As-Text")).isEqualTo(header);
	}

	@Test
	void digitsAreCountedToTheEndOfTheFile() {
		assertThat(
				header(TableClient.bytes("v⏎" + "x⏎".repeat(500) + "x1⏎".repeat(501)), "sort?by=v", "Sorted-As-Text"))
			.contains("line=2");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			v⏎1⏎2⏎3                                      | aggregate?sum=v              | total;line=4
			v⏎3⏎1⏎2                                      | sort?by=v                    | total;line=2
			v⏎100⏎200⏎300                                | aggregate?sum=v              | total;line=4
			v⏎19.99⏎39.98⏎59.97                          | aggregate?sum=v              | total;line=4
			v⏎10.50⏎20.25⏎30.75⏎4                        | aggregate?sum=v              | total;line=4
			v⏎10.50⏎20.25⏎30.75                          | aggregate?sum=v&totals=data  | total;line=4
			v⏎10.50⏎20.25⏎30.75                          | sort?by=v&footer=0           | total;line=4
			k,v⏎Total,1⏎Total,2⏎Total,3                  | aggregate?sum=v              | total;line=4
			v⏎19.99⏎19.99⏎19.99                          | aggregate?sum=v              | ``
			v⏎12.34⏎-12.34⏎56.78⏎56.78                   | aggregate?sum=v              | ``
			v⏎1⏎2⏎3⏎4⏎5                                  | sort?by=v                    | ``
			v⏎0⏎0⏎0                                       | aggregate?sum=v              | ``
			18.09.2024;Shop;-33,87⏎19.09.2024;Shop;-5,10 | aggregate?by=Shop            | header;line=1
			Ann,34⏎Bo,51                                 | aggregate                    | header;line=1
			Ann,Oslo⏎Bo,Rome                             | aggregate                    | header;line=1
			Ann,Oslo⏎Bo,Rome                             | aggregate?header=1           | ``
			k,v⏎a,5                                      | aggregate                    | ``
			k,mass,day⏎,kg,⏎a,5,2024-01-01⏎b,NA,          | aggregate?by=k               | units;line=2
			k,mass⏎name,kg⏎a,5⏎b,7                       | sort?by=k                    | units;line=2
			k,mass⏎name,kg⏎a,5⏎b,7                       | sort?by=k&skip=1             | ``
			k,v,w⏎,-,⏎a,5,1⏎b,7,1                        | aggregate?by=k&sum=v         | units;line=2
			k,v,w⏎a,NA,⏎b,7,1                            | aggregate?by=k               | ``
			k,l,v,w⏎a,x,5,1⏎b,y,7,1⏎Total,,12,           | aggregate?by=l               | footer;line=4
			k,v,w⏎a,1,none⏎b,2,7                         | aggregate?by=k               | ``
			v⏎24/01/15⏎23/12/31⏎24/02/03                 | aggregate?min=v              | year;line=2
			v⏎24/01/15⏎23/12/31⏎24/02/03                 | aggregate?min=v&date=dmy     | ``
			v⏎24/01/15⏎23/12/98                          | aggregate?min=v              | ``
			v⏎01:27:09⏎21:31                             | aggregate?max=v              | time;line=2
			v⏎1:27:09 PM⏎9:05 PM                         | aggregate?max=v              | ``
			""")
	void aGuessIsOwnedUpTo(String file, String request, String doubts) {
		assertThat(doubts(file, request)).isEqualTo(doubts);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					k,v⏎a,10.50⏎b,20.25⏎Transactions Total,30.75 | aggregate?sum=v            | 422 | footer=1      | 2,30.75
					k,v⏎a,10.50⏎b,20.25⏎합계,30.75                | sort?by=v:desc             | 422 | footer=1      | b,20.25⏎a,10.50
					k,v⏎a,10.50⏎b,20.25⏎,30.75                   | sort?by=v:num:desc&limit=1 | 422 | footer=1      | b,20.25
					k,v⏎a,10.50⏎b,20.25⏎x,30.75⏎Source: us,      | aggregate?sum=v            | 422 | footer=2      | 2,30.75
					k,v⏎a,-10.50⏎b,($20.25)⏎x,-30.75             | aggregate?mean=v           | 422 | footer=1      | 2,-15.375
					k,v⏎a,99.10⏎b,-20.25⏎x,78.85                 | aggregate?sum=v            | 422 | footer=1      | 2,78.85
					k;v⏎a;1.200⏎b;2.345⏎c;0,5⏎x;3.545,5          | aggregate?sum=v            | 422 | footer=1      | 3,3545.5
					k,v⏎a,5⏎b,-5⏎Total,0                         | aggregate?sum=v            | 422 | footer=1      | 2,0
					k,v⏎World,30.75⏎a,10.52⏎b,20.23              | aggregate?sum=v            | 422 | skip=1        | 2,30.75
					k,v⏎a,10.50⏎b,20.25⏎c,30.75                  | aggregate?sum=v            | 422 | totals=data   | 3,61.50
					18.09.2024;Shop;-33,87⏎19.09.2024;Bar;-5,10  | aggregate                  | 400 | header=0      | 2
					k;v⏎a;1.200⏎b;950                            | aggregate?by=v&order=v:desc&limit=1 | 422 | decimal=comma | 1.200,1
					v⇥p⏎1.200⇥2,5⏎950⇥3                          | aggregate?by=v&order=v:desc&limit=1 | 422 | decimal=comma | 1.200,1
					k,EUR,⏎Owner,Ann,⏎,,⏎Date,k,v⏎1/2/24,EUR,5   | aggregate?by=k             | 422 | header=4      | EUR,1
					k,EUR,⏎Owner,Ann,⏎Date,k,v⏎1/2/24,EUR,5      | sort?by=k                  | 422 | header=3      | 1/2/24,EUR,5
					k,EUR⏎Owner,Ann⏎⏎k,v⏎EUR,x                   | aggregate?by=k             | 422 | header=4      | EUR,1
					v⏎1.200 €⏎950 €⏎12.500 €                     | aggregate?sum=v            | 422 | decimal=comma | 3,14650
					v⏎R$ 1.200⏎R$ 950                            | aggregate?sum=v            | 422 | decimal=comma | 2,2150
					k;v⏎a;$1,459⏎b;$2                            | aggregate?sum=v            | 422 | decimal=comma | 2,3.459
					k;v⏎a;9.999⏎b;0,5                            | aggregate?sum=v&missing=9999 | 422 | decimal=comma | 2,0.5
					v⏎26-06-24⏎01-07-23                          | aggregate?min=v            | 422 | date=dmy      | 2,01-07-23
					v⏎26-06-24⏎27-01-02                          | sort?by=v:date             | 422 | date=ymd      | 26-06-24⏎27-01-02
					""")
	void theAdvisedParameterGivesTheRightAnswer(String file, String request, int status, String advice, String rows) {
		assertThat(this.client.refusal(file, request, status)).contains(advice).doesNotContain("missing=");
		assertThat(this.client.rows(file, request + (request.contains("?") ? "&" : "?") + advice)).isEqualTo(rows);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			k,v⏎a,10.50⏎b,20.25⏎x,30.75⏎c,1⏎d,2⏎y,3⏎z,33.75 | aggregate?sum=v          | Remove totals   | footer=
			k,v⏎a,10.50⏎x,10.50⏎c,1.10⏎d,22.23⏎y,23.33      | sort?by=v                | Remove totals   | footer=
			k,v⏎a,1⏎b,2⏎Subtotal,3⏎c,9                      | aggregate?sum=v          | Line 4          | footer=
			k,v⏎a,10.50⏎b,20.25⏎x,30.75⏎Source: us          | aggregate?sum=v&footer=1 | footer=2        | footer=1
			k,v,w⏎a,1⏎b,2                                   | aggregate?sum=v          | ragged=true     | footer=
			k,v,w⏎a,1,x⏎b,2⏎c,3                             | aggregate?sum=v          | ragged=true     | footer=
			k,v⏎a⏎b                                         | aggregate?by=k           | ragged=true     | footer=
			v⏎5⏎2024-01-31                                  | aggregate?sum=v          | is not a number | missing=
			v⏎31 janv. 2024                                 | sort?by=v:date           | is not a date   | missing=
			v⏎1:27:09⏎21:31⏎9:05                            | aggregate?max=v          | all three       | missing=
			v⏎5 SEK⏎7 NOK                                   | aggregate?sum=v          | another unit    | missing=
			v⏎5 KGS⏎7 BOX                                   | aggregate?sum=v          | is not a number | missing=
			""")
	void adviceLosesNoData(String file, String request, String words, String harmful) {
		assertThat(this.client.refusal(file, request, 422)).contains(words).doesNotContain(harmful);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					v⏎"$25,000"⏎"$3,000"                       | aggregate?sum=v                 | 2,28000
					v⏎$3.459⏎$3.100                            | aggregate?sum=v                 | 2,6.559
					v⏎ $1.50 ⏎ $-   ⏎ $(0.25)                  | aggregate?sum=v&mean=v          | 3,1.25,0.41666666666666667
					v⏎"1,000.00 SEK"⏎900.00 SEK⏎SEK -5         | sort?by=v                       | SEK -5⏎900.00 SEK⏎"1,000.00 SEK"
					v⏎$5.00 USD⏎$7.00 USD                      | aggregate?sum=v                 | 2,12.00
					v⏎1:05\u202FPM⏎9:00\u202FAM                | aggregate?min=v                 | 2,9:00\u202FAM
					v⏎24/01/15⏎23/12/31⏎24/02/03               | aggregate?min=v&date=ymd        | 3,23/12/31
					v⏎-999.0⏎1                                 | aggregate?mean=v&missing=-999   | 2,1
					v⏎0.5⏎-999.00⏎-999⏎-9.99e2⏎1               | aggregate?mean=v&missing=-999.0 | 5,0.75
					v⏎-999.000⏎1.250                           | aggregate?min=v&missing=-999    | 2,1.250
					v⏎-999.0⏎7%                                | sort?by=v&missing=-999          | 7%⏎-999.0
					k,v⏎a,1/2/2024⏎b,2/1/2024⏎a,1/13/2023      | aggregate?by=k&max=v&order=v_max | a,2,1/2/2024⏎b,1,2/1/2024
					k,v⏎a,1/2/2024⏎b,2/1/2024⏎a,13/1/2023      | aggregate?by=k&max=v&order=v_max | b,1,2/1/2024⏎a,2,1/2/2024
					Straße,v⏎b,1⏎a,5                           | aggregate?by=STRASSE&order=stra%C3%9Fe | a,1⏎b,1
					k,v⏎a,1⏎⏎k,v⏎a,5                           | aggregate?by=k                  | a,2
					""")
	void anOrdinaryFileIsRead(String file, String request, String rows) {
		assertThat(this.client.rows(file, request)).isEqualTo(rows);
	}

	@ParameterizedTest
	@ValueSource(ints = { 3, 127, 128, 129, 20_000 })
	void aTotalIsFoundUnderAnyNumberOfRowsAndNoneIsImagined(int count) {
		for (int least : new int[] { 1, -50_000 }) {
			int[] cents = new Random(count).ints(count, least, 90_000).toArray();
			String file = IntStream.of(cents)
				.mapToObj((each) -> "a," + each + "⏎")
				.collect(Collectors.joining("", "k,v⏎", ""));
			String total = file + "x," + IntStream.of(cents).sum();
			for (String request : List.of("aggregate?sum=v", "sort?by=v&limit=1")) {
				assertThat(doubts(file, request)).isEmpty();
				assertThat(this.client.refusal(total, request, 422)).contains("Line " + (count + 2), "footer=1");
			}
		}
	}

	@Test
	void aTotalIsFoundWhenTheDecimalMarkShowsLate() {
		assertThat(this.client.refusal("k;v⏎" + "a;1.200⏎b;7⏎".repeat(500) + "x;603.500,00", "aggregate?sum=v", 422))
			.contains("footer=1");
	}

	@ParameterizedTest
	@ValueSource(strings = { "Tromsø", "Askøy", "Bodø", "Mondovì", "Cefalù", "Støen", "poète", "Niccolò", "Äänekoski",
			"£m", "cm³", "Value¹" })
	void aWesternNameIsReadUntold(String text) {
		assertThat(this.client.rows(("k\n" + text).getBytes(Charset.forName("windows-1252")), "aggregate?by=k"))
			.isEqualTo(text + ",1");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "Łódź", "Gdańsk", "Poznań", "Michał", "Częstochowa", "Petrović", "Jiří", "Győr", "Bucureşti" })
	void aCentralEuropeanNameIsRefusedAtItsLine(String text) {
		byte[] file = ("k\r\nAnn\r\n" + text + "\r\nBo\r\n").getBytes(Charset.forName("windows-1250"));
		assertThat(this.client.refusal(file, "aggregate?by=k", 422)).contains("Line 3", "charset=windows-1250");
	}

	@Test
	void anUnknownColumnIsRefusedWithTheFirstRows() {
		assertThat(this.client.refusal("k,v⏎a,1⏎b,2⏎c,3,4", "sort?by=x", 400)).contains("no column");
		String problem = this.client.send(TableClient.bytes("k,v⏎" + "a,1⏎".repeat(9)), "sort?by=x").body();
		assertThat(JsonMapper.shared().readTree(problem).get("rows").toString())
			.isEqualTo("[" + "[\"a\",\"1\"],".repeat(4) + "[\"a\",\"1\"]]");
	}

}
