package dev.requestarena.bench.report;

/**
 * One of our figures against a peer's.
 *
 * @param work what both did
 * @param peer who the peer is
 * @param ours our figure, for print
 * @param theirs the peer's figure, for print
 * @param lead how many times better ours is; below 1, the peer is ahead
 * @param target the lead that we aim for
 */
record Comparison(String work, String peer, String ours, String theirs, Figure lead, double target) {

	static Comparison of(String work, String peer, Timing ours, Timing theirs, double target) {
		return new Comparison(work, peer, ours.time(), theirs.time(), ours.leadOver(theirs), target);
	}

	boolean met() {
		return this.lead.mean() >= this.target;
	}

	String verdict() {
		boolean close = Math.abs(this.lead.mean() - this.target) < this.lead.error();
		return (met() ? "met" : "**missed**") + (close ? ", within the error" : "");
	}

}
