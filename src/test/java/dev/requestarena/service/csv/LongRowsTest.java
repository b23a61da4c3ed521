package dev.requestarena.service.csv;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class LongRowsTest {

	private static final String LONG = "x".repeat(100_000);

	private final LongRows oneTurn = new LongRows(1, Duration.ZERO);

	@Test
	void onlyFilesWithLongRowsTakeTurnsAndEachTurnComesBack() throws IOException {
		assertThatExceptionOfType(TableException.class).isThrownBy(() -> open("\"" + LONG))
			.withMessageContaining("never closed");
		try (CsvReader first = open("a\n" + LONG);
				CsvReader second = open("a\n" + LONG);
				CsvReader usual = open("a\n1")) {
			assertThat(first.next()).isTrue();
			assertThatExceptionOfType(TableException.class).isThrownBy(second::next)
				.extracting(TableException::kind)
				.isEqualTo(TableException.Kind.BUSY);
			assertThat(usual.next()).isTrue();
		}
		try (CsvReader later = open("a\n" + LONG)) {
			assertThat(later.next()).isTrue();
		}
	}

	private CsvReader open(String file) throws IOException {
		return CsvReader.open(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)), List.of("a"),
				CsvOptions.DETECT, CsvLimits.DEFAULTS, this.oneTurn);
	}

}
