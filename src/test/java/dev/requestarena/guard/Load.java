package dev.requestarena.guard;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import com.example.ledger.LedgerApplication;
import dev.requestarena.support.Database;

/**
 * A request to the ledger application that exhausts a heap of 192 MB, singly or six at
 * once.
 *
 * @param answer the reply's body if it is served, or {@link #INVALID}
 * @param body the request's body, one byte to a character
 */
record Load(String name, String method, String path, String type, String body, String answer) {

	/** The answer of a load that deserves a 400. */
	static final String INVALID = "invalid";

	/** The load of which one must always be served. */
	static final String FITS = "fits-alone";

	/** The load that writes a row, whose path is followed by the row's reason. */
	static final String WRITES = "jpa";

	private static final String JSON = "application/json";

	private static final int MILLION = Database.ENTRIES;

	static List<Load> all() {
		String file = "x".repeat(21 << 20);
		String form = IntStream.range(0, MILLION)
			.mapToObj((key) -> Integer.toString(key, 36) + "=1")
			.collect(Collectors.joining("&"));
		return List.of(get("jdbc", "/entries?rows=" + MILLION, MILLION),
				post(WRITES, "/audits?rows=" + MILLION + "&reason=", JSON, "", MILLION),
				get("jdbc-tls", "/replica/entries?rows=" + MILLION, MILLION),
				get("jdbc-async", "/later/entries?rows=" + MILLION, MILLION),
				get(FITS, "/entries?rows=150000", 150_000),
				post("multipart", "/receipts", "multipart/form-data; boundary=cut",
						"--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a\"\r\n\r\n" + file
								+ "\r\n--cut--\r\n",
						file.length()),
				post("cached-body", "/logged/receipts", "application/octet-stream", file, file.length()),
				post("unknown-member", "/items", JSON,
						"{\"extra\":" + array("\"ab\"", 4 * MILLION) + ",\"name\":\"pen\"}", 3),
				post("roomy-beans", "/folders", JSON, array("{}", MILLION), MILLION),
				post("jackson2", "/events", LedgerApplication.LEGACY_JSON, events(), MILLION),
				post("cbor", "/events", "application/cbor", "\u009f" + "\u00a1aa\u0001".repeat(2 * MILLION) + "\u00ff",
						2 * MILLION),
				new Load("put-form", "PUT", "/settings", "application/x-www-form-urlencoded", form, "" + MILLION),
				new Load("invalid-elements", "POST", "/invoices", JSON, "{\"items\":" + array("{}", 330_000) + "}",
						INVALID),
				get("downstream", "/statement", MILLION),
				get("cached-export", "/logged/export?rows=" + MILLION, "more than the heap can hold"),
				get("own-loop", "/forecast?rows=" + MILLION, MILLION));
	}

	/** A million small objects in 8 MB of JSON. */
	static String events() {
		return array("{\"a\":1}", MILLION);
	}

	private static String array(String element, int count) {
		return "[" + (element + ",").repeat(count - 1) + element + "]";
	}

	private static Load get(String name, String path, Object answer) {
		return new Load(name, "GET", path, JSON, "", answer.toString());
	}

	private static Load post(String name, String path, String type, String body, int answer) {
		return new Load(name, "POST", path, type, body, "" + answer);
	}

	HttpRequest request(URI application, String reason) {
		return HttpRequest.newBuilder(application.resolve(this.path + (this.name.equals(WRITES) ? reason : "")))
			.timeout(Duration.ofSeconds(60))
			.header("Content-Type", this.type)
			.method(this.method, BodyPublishers.ofString(this.body, StandardCharsets.ISO_8859_1))
			.build();
	}

}
