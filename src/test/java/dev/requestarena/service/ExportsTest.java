package dev.requestarena.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** Files as other programs write them, and values as people do. */
class ExportsTest {

	@RegisterExtension
	static RunningApplication app = new RunningApplication(TableServiceApplication.class);

	private final TableClient client = new TableClient(app);

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					k,v⏎a,9⏎k,v⏎a,10                         | by=k                         | a,2
					k,v⏎a,9⏎\uFEFFk,v⏎a,10                   | sum=v                        | 2,19
					k,v⏎a,5⏎b,7⏎Total,13                     | sum=v                        | 3,25
					k,v⏎a,5⏎b,7⏎Total,12                     | sum=v&footer=0               | 3,24
					k,v⏎a,5⏎b,7⏎c,12                         | sum=v                        | 3,24
					k,v⏎a,5⏎⏎"Source: us⏎end⏎⏎               | sum=v&footer=2               | 1,5
					k,v⏎name,kg⏎a,5                          | sum=v&skip=1                 | 1,5
					k,v⏎# "one⏎a,5⏎#b,7                      | sum=v&comment=%23            | 1,5
					k,v⏎a\\,b,5⏎"c\\"d",7                    | by=k&escape=backslash        | "a,b",1⏎"c""d",1
					k    v⏎  a  5⏎"b c" 7⏎                   | by=k&sum=v&delimiter=space   | a,1,5⏎b c,1,7
					v,c⏎"1,200.50"⇥,HKD                      | by=c&sum=v                   | HKD,1,1200.50
					"k","v"⏎"1","a",5⏎"2","a",7              | by=k&sum=v                   | a,2,12
					k⇥v⏎"two⏎lines"⇥5                        | sum=v                        | 1,5
					k,v⏎a,9⏎a,#N/A⏎a,\\N⏎a,-⏎a,1             | mean=v                       | 5,5
					k,v⏎a,9⏎a,-999⏎a,?                       | sum=v&missing=-999&missing=? | 3,9
					k,v⏎a,$9.50⏎a,($2.25)⏎a,1                | sum=v                        | 3,8.25
					k,v⏎a,1⏎a,Inf⏎b,2                        | by=k&sum=v&min=v&max=v       | a,2,Inf,1,Inf⏎b,1,2,2,2
					k,v⏎a,1234567.5⏎a,5.551115123125783e-17  | sum=v                        | 2,1234567.50000000000000005551115123125783
					k,v⏎a,1234567.5⏎a,5.551115123125783e-17  | mean=v                       | 2,617283.75000000000000002775557561562892
					k,v⏎a,1e37⏎a,0.01                        | sum=v                        | 2,10000000000000000000000000000000000000.01
					k,v⏎a,1/2/2024⏎a,2/1/2024⏎b,13/1/2024    | by=k&min=v&max=v             | a,2,2/1/2024,1/2/2024⏎b,1,13/1/2024,13/1/2024
					k,v⏎a,1/2/2024⏎a,2/1/2024⏎b,1/13/2024    | by=k&min=v                   | a,2,1/2/2024⏎b,1,1/13/2024
					k,v⏎a,9⏎b,10⏎c,NA⏎d,200⏎e,10             | by=k&sum=v&order=v_sum:desc  | d,1,200⏎b,1,10⏎e,1,10⏎a,1,9⏎c,1,
					k,v⏎a,9⏎b,1⏎b,1⏎c,1                      | by=k&order=count:desc&limit=2| b,2⏎a,1
					k,v⏎10,1⏎9,1⏎200,1                       | by=k&order=k                 | 9,1⏎10,1⏎200,1
					k,v⏎a,9⏎b,1                              | by=k&limit=1                 | a,1
					k,v⏎                                     | by=k&order=count             | ``
					""")
	void theAggregateIsRight(String file, String query, String rows) {
		assertThat(this.client.rows(file, "aggregate?" + query)).isEqualTo(rows);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			9⏎#N/A⏎10⏎200                                | v:desc      | 200⏎10⏎9⏎#N/A
			$10⏎($25.10)⏎$9.50                           | v           | ($25.10)⏎$9.50⏎$10
			Inf⏎NA⏎1e30⏎-Inf⏎-1                          | v           | -Inf⏎-1⏎1e30⏎Inf⏎NA
			9/30/2024⏎1/15/2025⏎10/14/2024               | v           | 9/30/2024⏎10/14/2024⏎1/15/2025
			1/2/2024⏎2/1/2024⏎3/1/2024⏎13/1/2024         | v:date&limit=1 | 2/1/2024
			1/2/2024⏎2/1/2024⏎3/1/2024⏎1/13/2024         | v:date&limit=1 | 1/2/2024
			1/10/2024⏎1/9/2024⏎1/1/2025                  | v           | 1/9/2024⏎1/10/2024⏎1/1/2025
			3 Mar 2024⏎-⏎12-Feb-24⏎2024-1-5              | v:desc      | 3 Mar 2024⏎12-Feb-24⏎2024-1-5⏎-
			1:05 PM⏎12:30 AM⏎9:00 AM                     | v           | 12:30 AM⏎9:00 AM⏎1:05 PM
			2024-01-01T10:00Z⏎2024-01-01T11:00+02:00     | v           | 2024-01-01T11:00+02:00⏎2024-01-01T10:00Z
			10:00:00.000000002⏎10:00:00.000000001⏎10:00  | v           | 10:00⏎10:00:00.000000001⏎10:00:00.000000002
			""")
	void theOrderIsRight(String cells, String key, String rows) {
		assertThat(this.client.rows("v⏎" + cells, "sort?by=" + key)).isEqualTo(rows);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			k,v⏎a,5⏎a,7⏎k,v,note⏎a,1,x        | aggregate?by=k&sum=v | Line 4
			k,v⏎a,5⏎a,7⏎k,v,note⏎a,1,x        | sort?by=v            | Line 4
			k,v⏎a,$5⏎a,€7                     | aggregate?sum=v      | another unit than '$5'
			k,v⏎a,$5⏎a,7%                     | sort?by=v            | another unit than '$5'
			k,v⏎a,0.5⏎a,7%                    | aggregate?sum=v      | is a percentage
			k,v⏎a,Inf⏎a,-Inf                  | aggregate?mean=v     | both Inf and -Inf
			k,v⏎a,13/1/2024⏎a,1/13/2024       | sort?by=v            | '13/1/2024' on line 2
			k,v⏎a,2024-01-01⏎a,7              | aggregate?max=v      | other cells of the column are numbers
			k,v⏎a,2024-02-30                  | sort?by=v:date       | is not a date
			k,v⏎a,10:00Z⏎a,11:00              | sort?by=v            | time zone
			""")
	void whatHasNoRightAnswerIsRefused(String file, String request, String words) {
		assertThat(this.client.refusal(file, request, 422)).contains(words);
	}

	@Test
	void aKeyThatAFewCellsMakeTextSaysSo() {
		byte[] file = TableClient.bytes("Größe,k⏎9,a⏎\"k.A.\r\nX: \"\"y\"\"\",b⏎10,c");
		assertThat(this.client.send(file, "sort?by=Gr%C3%B6%C3%9Fe").headers().allValues("Sorted-As-Text"))
			.containsExactly("%\"Gr%c3%b6%c3%9fe\";cell=%\"k.A.%0d%0aX: %22y%22\";line=3");
		assertThat(this.client.send(file, "sort?by=k&by=Gr%C3%B6%C3%9Fe:text").headers().allValues("Sorted-As-Text"))
			.isEmpty();
	}

	@Test
	void aLongPreambleIsPassed() {
		assertThat(this.client.rows("Station notes, unchecked⏎Altitude: 300 m⏎".repeat(300) + "⏎k,v,w⏎a,5,1⏎a,7,1",
				"aggregate?by=k&sum=v"))
			.isEqualTo("a,2,12");
	}

	@Test
	void aZipOfOneFileIsRead() throws IOException {
		assertThat(this.client.rows(zip("data/", "data/a.csv", "__MACOSX/._a.csv"), "aggregate?sum=v"))
			.isEqualTo("1,5");
		assertThat(this.client.refusal(zip("a.csv", "b.csv"), "aggregate?sum=v", 422)).contains("more than one file");
		assertThat(this.client.refusal(zip("[Content_Types].xml"), "aggregate?sum=v", 422)).contains("workbook");
		assertThat(this.client.refusal(Arrays.copyOf(zip("a.csv"), 40), "aggregate?sum=v", 422)).contains("cut short");
	}

	private static byte[] zip(String... names) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
			for (String name : names) {
				zip.putNextEntry(new ZipEntry(name));
				zip.write(TableClient.bytes(name.endsWith("/") ? "" : "k,v⏎a,5⏎"));
			}
		}
		return bytes.toByteArray();
	}

	@ParameterizedTest
	@CsvSource({ "latin-1, ISO-8859-1, Größe", "utf-8-sig, UTF-8, Größe", "UTF_16_LE, UTF-16LE, Größe",
			"cp932, windows-31j, ①髙～", "cp1250, windows-1250, Plzeň" })
	void aCharsetGoesByTheNameThatPeopleType(String typed, String charset, String text) {
		assertThat(this.client.rows(("k\n" + text + "\n").getBytes(Charset.forName(charset)),
				"aggregate?by=k&charset=" + typed))
			.isEqualTo(text + ",1");
	}

	@ParameterizedTest
	@ValueSource(strings = { "Søren Bjørn Ærø", "Genève crème", "città perché così più", "Þórður Guðmundsson" })
	void westernTextIsStillReadUntold(String text) {
		assertThat(this.client.rows(("k\n" + text + "\n").getBytes(Charset.forName("windows-1252")), "aggregate?by=k"))
			.isEqualTo(text + ",1");
	}

}
