package dev.requestarena.service;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Each refusal's advice, followed, gives the right answer. */
class RemediesTest {

	@RegisterExtension
	static RunningApplication app = new RunningApplication(TableServiceApplication.class, "arena.request.limit=2MB");

	private final TableClient client = new TableClient(app);

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			7,50⏎8,70⏎1,2⏎7,30                  | aggregate?by=1&sum=2  | 400 | header=0         | 7,2,80⏎8,1,70⏎1,1,2
			a,50⏎b,70⏎a,30                      | aggregate?by=1&sum=2  | 400 | header=0         | a,2,80⏎b,1,70
			1,2⏎7,30⏎                           | aggregate?by=1&sum=2  | 400 | header=1         | 7,1,30
			k,v⏎a,5⏎b,7⏎Total,12                | aggregate?sum=v       | 422 | footer=1         | 2,12
			k;v⏎a;5,5⏎b;7⏎Summe:;12,5⏎          | aggregate?by=k&max=v  | 422 | footer=1         | a,1,5.5⏎b,1,7
			k,v⏎a,5⏎⏎Source: the office⏎2 rows  | aggregate?sum=v       | 422 | footer=2         | 1,5
			k,v⏎a,5⏎# checked⏎b,7               | aggregate?sum=v       | 422 | comment=%23      | 2,12
			k,v⏎a,5⏎b⏎c,7                       | aggregate?sum=v       | 422 | ragged=true      | 3,12
			k⇥v⏎"Open⇥5⏎plain⇥7⏎24"⇥1           | aggregate?sum=v       | 422 | quote=none       | 3,13
			k⇥v⏎"Open⇥5⏎plain⇥7⏎24"⇥1           | aggregate?sum=v       | 422 | quote=double     | 1,1
			k,v⏎"Big" Al,5⏎b,7                  | aggregate?sum=v       | 422 | quote=none       | 2,12
			k,v⏎"a \\"b\\" c",5                 | aggregate?sum=v       | 422 | escape=backslash | 1,5
			k⇥v⇥p⏎a⇥1.200⇥2,50⏎b⇥900⇥3,75       | aggregate?sum=v       | 422 | decimal=comma    | 2,2100
			k,v⏎a,5⏎b,no data                   | aggregate?sum=v       | 422 | missing=no+data  | 2,5
			v⏎1/2/2024⏎2/1/2024                 | sort?by=v             | 422 | date=dmy         | 2/1/2024⏎1/2/2024
			v⏎1/2/2024⏎2/1/2024                 | aggregate?max=v       | 422 | date=mdy         | 2,2/1/2024
			""")
	void theAdvisedParameterWorks(String file, String request, int status, String advice, String rows) {
		String detail = this.client.refusal(file, request, status);
		assertThat(detail).contains(advice);
		assertThat(detail.contains("ragged")).as(detail).isEqualTo(advice.contains("ragged"));
		assertThat(this.client.rows(file, request + "&" + advice)).isEqualTo(rows);
	}

	@ParameterizedTest
	@CsvSource({ "windows-1250, Dvořák", "windows-1250, České Budějovice", "windows-1250, Plzeň",
			"windows-1254, Eskişehir", "windows-1254, Diyarbakır", "windows-1251, Москва", "Shift_JIS, 東京、大阪" })
	void anotherCodePageIsRefusedAndEveryAdvisedOneIsRead(String charset, String text) {
		byte[] file = ("k\n" + text + "\n").getBytes(Charset.forName(charset));
		String detail = this.client.refusal(file, "aggregate?by=k", 422);
		assertThat(Pattern.compile("windows-\\d+|GBK|Shift_JIS|x-MacRoman|IBM850")
			.matcher(detail)
			.results()
			.map((name) -> this.client.rows(file, "aggregate?by=k&charset=" + name.group()))).contains(text + ",1");
	}

	@Test
	void aLargeSortOfAFewRowsIsToldToTypeItsKeyAndThenReservesLittle() {
		byte[] file = TableClient.bytes("k,amount⏎" + "a,1⏎".repeat(1_000_000) + "b,9⏎c,10⏎");
		assertThat(this.client.refusal(file, "sort?by=amount:desc&limit=3", 413)).contains(":num");
		assertThat(this.client.rows(file, "sort?by=amount:num:desc&limit=3")).isEqualTo("c,10⏎b,9⏎a,1");
	}

	@Test
	void aShortSortReservesNothingForItsBody() throws IOException {
		try (Socket socket = connect()) {
			socket.getOutputStream()
				.write(Tables.utf8(
						"POST /v1/tables/sort?by=v:num&limit=3 HTTP/1.1\r\nHost: x\r\nContent-Length: 900000\r\n\r\nk,v\n"));
			await().untilAsserted(() -> assertThat(app.bean(ChunkPool.class).poolStatistics().reservedBytes())
				.isBetween(1L, 300_000L));
		}
	}

	@Test
	void aRawLetterInTheUrlGetsAProblemThatSaysToEncodeIt() throws IOException {
		try (Socket socket = connect()) {
			socket.getOutputStream()
				.write(Tables
					.utf8("POST /v1/tables/aggregate?sum=Größe HTTP/1.1\r\nHost: x\r\nContent-Length: 0\r\n\r\n"));
			assertThat(socket.getInputStream().readAllBytes()).asString(StandardCharsets.UTF_8)
				.startsWith("HTTP/1.1 400")
				.contains("application/problem+json", "percent-encoded")
				.doesNotContain("<html");
		}
		assertThat(this.client.rows("Größe⏎5", "aggregate?sum=Gr%C3%B6%C3%9Fe")).isEqualTo("1,5");
	}

	private static Socket connect() throws IOException {
		Socket socket = new Socket(InetAddress.getLoopbackAddress(), app.port());
		socket.setSoTimeout(30_000);
		return socket;
	}

	@Test
	void aFileThatCurlStrippedOfItsLineEndsIsRefused() {
		assertThat(this.client.refusal("name,cityAnn,OsloBo,Rome", "aggregate?by=name", 422)).contains("--data-binary");
		assertThat(this.client.refusal("name,cityAnn,OsloBo,Rome", "sort?by=city", 422)).contains("--data-binary");
	}

}
