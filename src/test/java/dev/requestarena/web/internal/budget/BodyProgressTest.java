package dev.requestarena.web.internal.budget;

import java.time.Duration;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class BodyProgressTest {

	private static final Duration ALLOWED = Duration.ofSeconds(30);

	private final BodyProgress upload = new BodyProgress(30_000_000, BodyLimits.NONE);

	private boolean isStalledAfter(long bytes) {
		this.upload.count(bytes);
		this.upload.await();
		return this.upload.isStalled(ALLOWED);
	}

	@ParameterizedTest
	@ValueSource(ints = { 1, 5, 10, 11, 19 })
	void aClientHasStalledASecondAfterItStopsWheneverThatIs(int busyLooks) {
		assertThat(IntStream.range(0, busyLooks).filter((_) -> isStalledAfter(1_000_000))).isEmpty();
		assertThat(IntStream.rangeClosed(1, 30).filter((_) -> isStalledAfter(0)).findFirst()).hasValue(10);
	}

	@Test
	void aDripIsAStallButAPaceThatFinishesInTimeIsNot() {
		assertThat(IntStream.range(0, 30).filter((_) -> isStalledAfter(110_000))).isEmpty();
		assertThat(IntStream.range(0, 10).filter((_) -> isStalledAfter(1000))).isNotEmpty();
	}

	/** Its request may be back in the queue, with no room to receive more. */
	@Test
	void aClientThatIsNoLongerWaitedForHasNotStalled() {
		assertThat(IntStream.range(0, 11).filter((_) -> isStalledAfter(0))).isNotEmpty();
		this.upload.count(1);
		assertThat(this.upload.isStalled(ALLOWED)).isFalse();
	}

}
