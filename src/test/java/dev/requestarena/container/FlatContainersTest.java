package dev.requestarena.container;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

class FlatContainersTest {

	private final TestResource resource = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.resource);

	@BeforeEach
	void handOutDirtyBlocks() {
		this.resource.scribble(true);
	}

	@AfterEach
	void nothingLeaks() {
		this.resource.close();
	}

	@ParameterizedTest
	@ValueSource(ints = { 1, 3, 1024 })
	void recordsStartAsZerosAndKeepTheirValuesAcrossPages(int fields) {
		int count = 40_000 / fields;
		try (FlatRecords records = new FlatRecords(fields, this.allocator)) {
			long dirt = 0;
			for (int i = 0; i < count; i++) {
				records.growTo(i + 1 + i % 37);
				dirt |= records.get(i, fields - 1);
				records.set(i, fields - 1, i);
			}
			assertThat(dirt | records.get(records.add(), 0)).isZero();
			for (int i = 0; i < count; i++) {
				assertThat(records.get(i, fields - 1)).isEqualTo(i);
			}
			assertThatIndexOutOfBoundsException().isThrownBy(() -> records.get(records.size(), 0));
			assertThatIndexOutOfBoundsException().isThrownBy(() -> records.set(0, fields, 1));
		}
	}

	@Test
	void recordsAreCopiedInBulkAcrossPages() {
		long[] values = new Random(3).longs(30_000).toArray();
		try (FlatRecords records = new FlatRecords(3, this.allocator)) {
			records.growTo(10_005);
			records.setAll(5, 10_000, values);
			long[] copy = new long[values.length];
			records.getAll(5, 10_000, copy);
			assertThat(copy).isEqualTo(values);
			assertThat(records.get(10_004, 2)).isEqualTo(values[29_999]);
			assertThatIndexOutOfBoundsException().isThrownBy(() -> records.getAll(6, 10_000, copy));
		}
	}

	@Test
	void aBadNumberOfFieldsIsNamed() {
		assertThatIllegalArgumentException().isThrownBy(() -> new FlatRecords(0)).withMessageContaining("not 0");
		assertThatIllegalArgumentException().isThrownBy(() -> new FlatKeyTable(-1)).withMessageContaining("-1");
	}

	@Test
	void stringsOfAnyLengthComeBackUnchanged() {
		Random random = new Random(1);
		Map<Long, byte[]> expected = new LinkedHashMap<>();
		try (FlatBytes strings = new FlatBytes(this.allocator)) {
			for (int i = 0; i < 500; i++) {
				byte[] bytes = new byte[random.nextInt(1 << random.nextInt(18))];
				random.nextBytes(bytes);
				expected.put(strings.add(bytes, 0, bytes.length), bytes);
			}
			assertThat(expected).hasSize(500).allSatisfy((reference, bytes) -> {
				byte[] copy = new byte[strings.length(reference)];
				strings.copy(reference, copy, 0);
				assertThat(copy).isEqualTo(bytes);
			});
		}
	}

	@Test
	void keysAreNumberedInFirstSeenOrderAloneOrInBatches() {
		Random random = new Random(2);
		Map<String, Integer> expected = new LinkedHashMap<>();
		byte[] bytes = new byte[120];
		try (FlatKeyTable table = new FlatKeyTable(1, this.allocator)) {
			for (int round = 0; round < 300; round++) {
				bytes[random.nextInt(bytes.length)] ^= (byte) 0xFF;
				int[] starts = random.ints(150, 0, bytes.length + 1).toArray();
				int[] ends = new int[starts.length];
				int[] numbers = new int[starts.length];
				int[] wanted = new int[starts.length];
				for (int i = 0; i < starts.length; i++) {
					ends[i] = Math.min(bytes.length, starts[i] + random.nextInt(40));
					wanted[i] = expected.computeIfAbsent(
							new String(bytes, starts[i], ends[i] - starts[i], StandardCharsets.ISO_8859_1),
							(key) -> expected.size());
				}
				table.addAll(bytes, starts, ends, starts.length, numbers);
				assertThat(numbers).isEqualTo(wanted);
			}
			assertThat(table.size()).isEqualTo(expected.size()).isGreaterThan(10_000);
			expected.forEach((key, number) -> {
				byte[] copy = new byte[table.keyLength(number)];
				table.copyKey(number, copy, 0);
				assertThat(new String(copy, StandardCharsets.ISO_8859_1)).isEqualTo(key);
				assertThat(table.add(copy, 0, copy.length)).isEqualTo(number);
				assertThat(table.get(number, 0)).isZero();
			});
		}
	}

	@Test
	void keysThatCollideAsStringsSpreadOverTheSlots() {

		Set<Long> slots = new HashSet<>();
		for (int i = 0; i < 4096; i++) {
			byte[] key = Integer.toBinaryString(4096 + i)
				.replace("0", "Aa")
				.replace("1", "BB")
				.getBytes(StandardCharsets.UTF_8);
			slots.add(SeededHash.ofBytes(key, 0, key.length, 0x13198A2E03707344L) & 0xFFFF);
		}
		assertThat(slots).hasSizeGreaterThan(3900);
		assertThat(SeededHash.ofWords(1, 2, SeededHash.newSeed()))
			.isNotEqualTo(SeededHash.ofWords(1, 2, SeededHash.newSeed()));
	}

	@Test
	void aTableSurvivesTheFailureOfAnyAllocation() {
		int failures = 0;
		for (int nth = 1; failures == nth - 1; nth++) {
			this.resource.failAllocation(nth);
			try (FlatKeyTable table = new FlatKeyTable(2, this.allocator)) {
				for (int i = 0; i < 1000; i++) {
					byte[] key = ("k".repeat(i % 30) + i).getBytes(StandardCharsets.UTF_8);
					try {
						table.add(key, 0, key.length);
					}
					catch (AllocationException ex) {
						failures++;
						assertThat(table.size()).isEqualTo(i);
					}
					assertThat(table.add(key, 0, key.length)).isEqualTo(i);
				}
			}
			catch (AllocationException ex) {
				failures++;
			}
		}
		assertThat(failures).isGreaterThan(10);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void useAfterCloseOrReleaseThrows(boolean released) {
		MonotonicBufferResource arena = new MonotonicBufferResource(this.resource);
		PolymorphicAllocator<Byte> source = PolymorphicAllocator
			.of(released ? arena : MemoryResources.newDeleteResource());
		FlatRecords records = new FlatRecords(1, source);
		FlatBytes strings = new FlatBytes(source);
		FlatKeyTable table = new FlatKeyTable(1, source);
		byte[] key = { 1 };
		records.add();
		long reference = strings.add(key, 0, 1);
		table.add(key, 0, 1);
		arena.release();
		Runnable close = () -> {
			records.close();
			strings.close();
			table.close();
		};
		if (!released) {
			close.run();
		}
		List<ThrowingCallable> uses = List.of(records::size, records::add, records::zero, () -> records.get(0, 0),
				() -> records.growTo(99), () -> strings.length(reference), () -> strings.add(key, 0, 1),
				() -> strings.add(new byte[999], 0, 999), table::size, () -> table.add(key, 0, 1),
				() -> table.set(0, 0, 1));
		uses.forEach((use) -> assertThatIllegalStateException().isThrownBy(use));
		close.run();
	}

}
