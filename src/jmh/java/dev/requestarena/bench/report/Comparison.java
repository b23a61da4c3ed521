package dev.requestarena.bench.report;

/**
 * One of our figures against a peer's.
 *
 * @param work what both did
 * @param peer who the peer is
 * @param ours our figure, for print
 * @param theirs the peer's figure, for print
 * @param lead how many times better ours is; below 1, the peer is ahead
 */
record Comparison(String work, String peer, String ours, String theirs, Figure lead) {

	static Comparison of(String work, String peer, Timing ours, Timing theirs) {
		return new Comparison(work, peer, ours.time(), theirs.time(), ours.leadOver(theirs));
	}

	String name() {
		return this.work + " / " + this.peer;
	}

}
