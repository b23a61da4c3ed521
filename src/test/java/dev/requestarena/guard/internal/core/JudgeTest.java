package dev.requestarena.guard.internal.core;

import java.util.concurrent.locks.LockSupport;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The judge's decisions on a heap of 1,000 MB whose contents the test dictates. */
class JudgeTest {

	private static final long MB = 1 << 20;

	private final List<Request> requests = new CopyOnWriteArrayList<>();

	private volatile long own = 200 * MB;

	private long garbage;

	private int collections;

	private Collector collector = Collector.G1;

	/** So much of what is kept has not met a collection. */
	private long eden;

	private Duration pause = Duration.ZERO;

	private final Judge judge = new Judge(new Dictated(), Levels.of(1000 * MB, Collector.G1, 0.75), this.requests);

	@Test
	void aRequestAloneIsStoppedAtTheThreshold() {
		Request hog = new Request().take(700, true);
		assertThat(hog.verdict.alone()).isTrue();
		assertThat(hog.verdict.heapBytes()).isBetween(750 * MB, 752 * MB);
		assertThat(this.collections).isOne();
	}

	@Test
	void whatAStoppedRequestLeftIsCollectedOnce() {
		Request hog = new Request().take(700, true);
		this.garbage = hog.kept;
		hog.end();
		await().until(() -> {
			this.judge.tidy();
			return this.garbage == 0;
		});
		this.garbage = hog.kept;
		this.judge.tidy();
		assertThat(this.collections).isEqualTo(2);
	}

	@Test
	void aWholeBufferInEdenCountsAsIfItHadSettled() {
		this.collector = Collector.SERIAL;
		Request upload = new Request().take(400, true);
		this.judge.lookAfterBuffer(upload);
		assertThat(this.collections).isZero();
		this.eden = 180 * MB;
		assertThat(upload.take(180, true).verdict).isNull();
		this.judge.lookAfterBuffer(upload);
		assertThat(upload.verdict.heapBytes()).isEqualTo(780 * MB);
	}

	@Test
	void oldGarbageCostsOneCollectionAndStopsNobody() {
		this.garbage = 500 * MB;
		assertThat(new Request().take(400, true).verdict).isNull();
		assertThat(this.collections).isOne();
	}

	@Test
	void theLargestIsStoppedAndTheNextWaitsForItToEnd() throws InterruptedException {
		Request largest = new Request().take(400, true);
		Request next = new Request();
		Thread worker = Thread.ofPlatform().start(() -> next.take(300, true));
		await().until(() -> largest.verdict != null && worker.getState() == Thread.State.TIMED_WAITING);
		assertThat(largest.verdict.alone()).isFalse();
		assertThat(next.kept).isLessThan(155 * MB);
		Request small = new Request().take(10, true);
		assertThat(largest.verdict).isNotNull();
		assertThat(worker.isAlive()).as("the small one came and went meanwhile").isTrue();
		largest.end();
		worker.join();
		assertThat(next.kept).isEqualTo(300 * MB);
		assertThat(next.verdict).isNull();
		assertThat(small.verdict).isNull();
	}

	@Test
	void theApplicationsOwnDataRaisesTheThreshold() {
		this.own = 850 * MB;
		for (int i = 0; i < 50; i++) {
			Request request = new Request().take(30, true).take(500, false);
			assertThat(request.verdict).isNull();
			request.end();
		}
		assertThat(this.collections).isLessThanOrEqualTo(2);
		assertThat(new Request().take(140, true).verdict.heapBytes()).isBetween(880 * MB, 930 * MB);
	}

	@Test
	void theThresholdFallsAgainWithTheApplicationsData() {
		this.own = 850 * MB;
		new Request().take(30, true).end();
		this.own = 200 * MB;
		assertThat(new Request().take(700, true).verdict.thresholdBytes()).isEqualTo(750 * MB);
	}

	@Test
	void anExportIsStoppedOnlyIfItKeepsWhatItSent() {
		Request clean = new Request();
		Request keeper = new Request();
		while (keeper.verdict == null && keeper.kept < 750 * MB) {
			clean.take(5, false).takings.endStretch();
			keeper.take(1, true).takings.endStretch();
		}
		assertThat(keeper.verdict).isNotNull();
		assertThat(clean.verdict).isNull();
	}

	@Test
	void anExportIsNotBlamedForWhatLingersThroughASlowCollection() {
		Request export = new Request();
		for (int i = 0; i < 1000; i++) {
			export.take(1, false).takings.endStretch();
		}
		Request hog = new Request().take(700, true);
		hog.end();
		this.own = 350 * MB + hog.kept;
		this.pause = Duration.ofMillis(600);
		assertThat(export.take(1, false).verdict).isNull();
	}

	@Test
	void aBufferThatIsAboutToBeCopiedCountsThreeTimes() {
		Request upload = new Request();
		while (upload.verdict == null) {
			upload.takings.gathered(MB, 0);
			upload.take(1, true);
		}
		assertThat(upload.kept).isBetween(220 * MB, 240 * MB);
	}

	@Test
	void aBufferThatFillsWithoutAllocatingIsStillAThreat() {
		Request export = new Request().take(300, true);
		for (int written = 0; written < 300 && export.verdict == null; written++) {
			export.takings.gathered(MB, 0);
			this.collections++;
			this.judge.look(export, true);
		}
		assertThat(export.verdict).isNotNull();
	}

	@Test
	void anUploadThatPassesThroughIsNone() {
		Request upload = new Request();
		for (int read = 0; read < 2000; read++) {
			upload.take(2, false).takings.gathered(MB, 0);
			this.collections += (read % 100 == 0) ? 1 : 0;
		}
		assertThat(upload.verdict).isNull();
	}

	private final class Request extends Suspect {

		volatile long kept;

		private volatile long allocated;

		Request() {
			JudgeTest.this.requests.add(this);
		}

		Request take(int megabytes, boolean keep) {
			for (int i = 0; i < megabytes && this.verdict == null; i++) {
				grow(keep);
				refresh();
				if (this.allocated >= JudgeTest.this.judge.levels.small()) {
					JudgeTest.this.judge.look(this, true);
				}
			}
			return this;
		}

		private synchronized void grow(boolean keep) {
			this.allocated += MB;
			this.kept += keep ? MB : 0;
		}

		void end() {
			JudgeTest.this.requests.remove(this);
			JudgeTest.this.judge.ended(this);
		}

		@Override
		void refresh() {
			this.takings.allocated(this.allocated);
		}

	}

	private final class Dictated implements Heap {

		@Override
		public Collector collector() {
			return JudgeTest.this.collector;
		}

		@Override
		public long max() {
			return 1000 * MB;
		}

		@Override
		public long used() {
			return settled() + JudgeTest.this.eden;
		}

		@Override
		public long settled() {
			return JudgeTest.this.own + JudgeTest.this.garbage - JudgeTest.this.eden
					+ JudgeTest.this.requests.stream().mapToLong((each) -> each.kept).sum();
		}

		@Override
		public long collections() {
			return JudgeTest.this.collections;
		}

		@Override
		public long collect() {
			JudgeTest.this.collections++;
			JudgeTest.this.garbage = 0;
			JudgeTest.this.eden = 0;
			LockSupport.parkNanos(JudgeTest.this.pause.toNanos());
			return settled();
		}

	}

}
