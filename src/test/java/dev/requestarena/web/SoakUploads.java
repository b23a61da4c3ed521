package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.container.PmrVector;

/**
 * The soak's uploads, and handlers whose replies show that each arrived as it was sent.
 */
@RestController
@Import(FairHandlers.SmallFrames.class)
class SoakUploads {

	/**
	 * From a body that is too small for the spool to one that is too large for its
	 * memory.
	 */
	private static final List<List<Upload>> BY_SIZE = IntStream.of(200, 2000, 6000, 20_000, 260_000)
		.mapToObj(SoakUploads::ofNumbers)
		.toList();

	private static List<Upload> ofNumbers(int count) {
		long[] numbers = new SplittableRandom(count).longs(count, 0, 1L << 44).toArray();
		String text = LongStream.of(numbers).mapToObj(Long::toString).collect(Collectors.joining(",", "[", "]"));
		long checksum = FairHandlers.checksum(text.getBytes(StandardCharsets.US_ASCII));
		return List.of(new Upload("/upload/numbers", text, LongStream.of(numbers).sum()),
				new Upload("/upload/bytes", text, checksum), new Upload("/upload/stream", text, checksum));
	}

	static Upload pick(SplittableRandom random) {
		int largest = BY_SIZE.size() - 1;
		List<Upload> uploads = BY_SIZE.get((random.nextInt(10) == 0) ? largest : random.nextInt(largest));
		return uploads.get(random.nextInt(uploads.size()));
	}

	@PostMapping("/upload/numbers")
	long numbers(@RequestBody PmrVector<Long> numbers) {
		return numbers.longStream().sum();
	}

	@PostMapping("/upload/bytes")
	long bytes(@RequestBody MemorySegment bytes) {
		return FairHandlers.checksum(bytes.toArray(ValueLayout.JAVA_BYTE));
	}

	@PostMapping("/upload/stream")
	@RequestArena(reserve = "8MB")
	long stream(InputStream body) throws IOException {
		CheckedInputStream checked = new CheckedInputStream(body, new CRC32());
		checked.transferTo(OutputStream.nullOutputStream());
		return checked.getChecksum().getValue();
	}

	record Upload(String path, String text, long answer) {
	}

}
