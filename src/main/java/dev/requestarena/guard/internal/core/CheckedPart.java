package dev.requestarena.guard.internal.core;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;

import jakarta.servlet.http.Part;
import org.jspecify.annotations.Nullable;

/** An uploaded part whose reads are checkpoints. */
record CheckedPart(Part part, Account account) implements Part {

	@Override
	public InputStream getInputStream() throws IOException {
		return new CheckedInput(this.part.getInputStream(), new StreamIntake(this.account, Activity.PART, false));
	}

	@Override
	public @Nullable String getContentType() {
		return this.part.getContentType();
	}

	@Override
	public String getName() {
		return this.part.getName();
	}

	@Override
	public @Nullable String getSubmittedFileName() {
		return this.part.getSubmittedFileName();
	}

	@Override
	public long getSize() {
		return this.part.getSize();
	}

	@Override
	public void write(String name) throws IOException {
		this.part.write(name);
	}

	@Override
	public void delete() throws IOException {
		this.part.delete();
	}

	@Override
	public @Nullable String getHeader(String name) {
		return this.part.getHeader(name);
	}

	@Override
	public Collection<String> getHeaders(String name) {
		return this.part.getHeaders(name);
	}

	@Override
	public Collection<String> getHeaderNames() {
		return this.part.getHeaderNames();
	}

}
