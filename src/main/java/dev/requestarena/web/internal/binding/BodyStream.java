package dev.requestarena.web.internal.binding;

import dev.requestarena.web.internal.arena.HeapWatch;
import org.jspecify.annotations.Nullable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;

import dev.requestarena.web.internal.admission.Admission;
import dev.requestarena.web.internal.budget.BodyProgress;

/**
 * A request's body: whatever was received while the request waited, and then the server's
 * stream, whose bytes are counted.
 */
final class BodyStream extends ServletInputStream {

	private final ServletInputStream in;

	private final Admission admission;

	private final BodyProgress upload;

	private final HeapWatch.@Nullable Intake intake;

	BodyStream(ServletInputStream in, Admission admission, HeapWatch.@Nullable Intake intake) {
		this.in = in;
		this.intake = intake;
		this.admission = admission;
		this.upload = admission.upload;
	}

	/** Returns the part that the server still has. */
	InputStream fromServer() {
		return new FilterInputStream(this.in) {
			@Override
			public int read(byte[] buffer, int offset, int length) throws IOException {
				return readFromServer(buffer, offset, length);
			}
		};
	}

	@Override
	public int read() throws IOException {
		reading();
		InputStream ahead = this.admission.receivedAhead();
		int value;
		if (ahead != null) {
			value = taken(ahead, ahead.read());
		}
		else {
			this.upload.await();
			value = this.in.read();
			counted((value < 0) ? value : 1);
		}
		checked(null, 0, (value < 0) ? value : 1);
		return value;
	}

	@Override
	public int read(byte[] buffer, int offset, int length) throws IOException {
		reading();
		InputStream ahead = this.admission.receivedAhead();
		return checked(buffer, offset, (ahead != null) ? taken(ahead, ahead.read(buffer, offset, length))
				: readFromServer(buffer, offset, length));
	}

	private void reading() {
		if (this.intake != null) {
			this.intake.reading();
		}
	}

	private int checked(byte @Nullable [] buffer, int offset, int count) {
		if (this.intake != null) {
			this.intake.took(buffer, offset, count);
		}
		return count;
	}

	/**
	 * A reader that knows the length never asks again, so the spool goes with its last
	 * byte.
	 */
	private int taken(InputStream ahead, int result) throws IOException {
		if (ahead.available() == 0) {
			this.admission.dropReceivedAhead();
		}
		return result;
	}

	private int readFromServer(byte[] buffer, int offset, int length) throws IOException {
		this.upload.await();
		return counted(this.in.read(buffer, offset, length));
	}

	@Override
	public int read(ByteBuffer buffer) throws IOException {
		if (this.admission.receivedAhead() != null) {
			return super.read(buffer);
		}
		reading();
		this.upload.await();
		return checked(null, 0, counted(this.in.read(buffer)));
	}

	/** It asks only where it cannot count, as Tomcat makes garbage each time. */
	private int counted(int count) {
		this.upload.count(count);
		if (this.upload.length() < 0 && this.in.isFinished()) {
			this.upload.count(-1);
		}
		return count;
	}

	@Override
	public int available() throws IOException {
		InputStream ahead = this.admission.receivedAhead();
		return (ahead != null) ? ahead.available() : this.in.available();
	}

	@Override
	public boolean isFinished() {
		return this.admission.receivedAhead() == null && this.in.isFinished();
	}

	@Override
	public boolean isReady() {
		boolean ready = this.admission.receivedAhead() != null || this.in.isReady();
		if (!ready) {
			this.upload.await();
		}
		return ready;
	}

	/**
	 * The server knows nothing of what was received ahead, and may say at once that all
	 * has been read.
	 */
	@Override
	public void setReadListener(ReadListener listener) {
		this.upload.await();
		this.in.setReadListener((this.admission.receivedAhead() == null) ? listener : new ReadListener() {
			@Override
			public void onDataAvailable() throws IOException {
				listener.onDataAvailable();
			}

			@Override
			public void onAllDataRead() throws IOException {
				if (BodyStream.this.admission.receivedAhead() != null) {
					listener.onDataAvailable();
				}
				listener.onAllDataRead();
			}

			@Override
			public void onError(Throwable failure) {
				listener.onError(failure);
			}
		});
	}

	@Override
	public void close() throws IOException {
		this.admission.dropReceivedAhead();
		this.upload.count(-1);
		this.in.close();
	}

}
