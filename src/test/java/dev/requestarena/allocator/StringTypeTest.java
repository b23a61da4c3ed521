package dev.requestarena.allocator;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

class StringTypeTest {

	@Property(seed = "1", tries = 3000)
	void storedTextComparesAndHashesAsTheStringDoes(@ForAll("texts") String prefix, @ForAll("texts") String leftEnd,
			@ForAll("texts") String rightEnd) {
		String left = prefix + leftEnd;
		String right = prefix + rightEnd;
		byte[] padded = ("é" + right + "é").getBytes(StandardCharsets.UTF_8);
		int length = padded.length - 4;
		Store store = new Store(DefaultAllocator.of());
		long first = store.allocate(16);
		long second = store.allocate(16);
		STRING.construct(store, first, left);
		STRING.constructBytes(store, second, padded, 2, length);
		assertThat(List.of(STRING.read(store, first), STRING.read(store, second))).containsExactly(left, right);
		assertThat(List.of(STRING.compare(store, first, right), STRING.compareSlots(store, first, second),
				STRING.compareBytes(store, first, padded, 2, length)))
			.allMatch((order) -> Integer.signum(order) == Integer.signum(left.compareTo(right)));
		assertThat(STRING.matches(store, first, right)).isEqualTo(left.equals(right));
		assertThat(STRING.matches(store, second, right)).isTrue();
		assertThat(STRING.matches(store, second, right.replace('?', '\ud800'))).isEqualTo(!right.contains("?"));
		assertThat(STRING.hash(left, 5) == STRING.hashBytes(padded, 2, length, 5)).isEqualTo(left.equals(right));
		store.release();
	}

	@Provide
	Arbitrary<String> texts() {
		Arbitrary<String> ascii = Arbitraries.strings().withChars("ab?\0\u007f").ofMaxLength(18);
		Arbitrary<String> mixed = Arbitraries.of("a", "abcdefg", "é", "\u0100", "\ud7ff", "\ue000", "\uffff", "😀")
			.list()
			.ofMaxSize(4)
			.map((parts) -> String.join("", parts));
		return Arbitraries.oneOf(ascii, mixed);
	}

	@Property(seed = "2", tries = 5000)
	void bytesAreRefusedExactlyWhenTheJdkFindsThemMalformed(@ForAll("edgeBytes") byte[] bytes) {
		boolean malformed = catchThrowable(
				() -> StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes))) != null;
		assertThat(catchThrowable(() -> STRING.box(bytes, 0, bytes.length)) instanceof IllegalArgumentException)
			.isEqualTo(malformed);
	}

	@Provide
	Arbitrary<byte[]> edgeBytes() {
		return Arbitraries.of(0x41, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF5, 0xFF)
			.map(Integer::byteValue)
			.array(byte[].class)
			.ofMaxSize(4);
	}

}
