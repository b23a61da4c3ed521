package dev.requestarena.web;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;

/**
 * An HTTP client on a bare socket, which can stall, hang up, or write before it reads.
 */
final class RawClient implements AutoCloseable {

	private static final byte[] FILLER = new byte[64 * 1024];

	private final Socket socket;

	private final InputStream in;

	RawClient(int port) throws IOException {
		this.socket = new Socket(InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 }), port);
		this.socket.setSoTimeout(60_000);
		this.socket.setTcpNoDelay(true);
		// Closing resets the connection, so many short ones use up no ports.
		this.socket.setSoLinger(true, 0);
		this.in = new BufferedInputStream(this.socket.getInputStream());
	}

	RawClient head(String methodAndPath, String... headers) throws IOException {
		StringBuilder head = new StringBuilder(methodAndPath).append(" HTTP/1.1\r\nHost: localhost\r\n");
		for (String header : headers) {
			head.append(header).append("\r\n");
		}
		return text(head + "\r\n");
	}

	RawClient text(String text) throws IOException {
		this.socket.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
		return this;
	}

	RawClient body(long bytes) throws IOException {
		for (long left = bytes; left > 0; left -= FILLER.length) {
			this.socket.getOutputStream().write(FILLER, 0, (int) Math.min(left, FILLER.length));
		}
		return this;
	}

	/** Reads a reply, and throws if the connection ends before the reply does. */
	Reply reply() throws IOException {
		int status = Integer.parseInt(line().substring(9, 12));
		Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
		for (String line = line(); !line.isEmpty(); line = line()) {
			String[] header = line.split(": ?", 2);
			headers.put(header[0], header[1]);
		}
		StringBuilder body = new StringBuilder();
		if (headers.containsKey("Content-Length")) {
			body.append(exactly(Integer.parseInt(headers.get("Content-Length"))));
		}
		else {
			for (int size = -1; size != 0; line()) {
				size = Integer.parseInt(line(), 16);
				body.append(exactly(size));
			}
		}
		return new Reply(status, body.toString(), !"close".equals(headers.get("Connection")));
	}

	String exactly(int length) throws IOException {
		byte[] bytes = this.in.readNBytes(length);
		if (bytes.length < length) {
			throw new EOFException();
		}
		return new String(bytes, StandardCharsets.ISO_8859_1);
	}

	private String line() throws IOException {
		StringBuilder line = new StringBuilder();
		for (int next = this.in.read(); next != '\n'; next = this.in.read()) {
			if (next < 0) {
				throw new EOFException();
			}
			line.append((char) next);
		}
		return line.toString().stripTrailing();
	}

	/** Waits for the server to hang up, for far less than its own read timeout. */
	boolean isClosedByServer() throws IOException {
		this.socket.setSoTimeout(20_000);
		try {
			return this.in.read() < 0;
		}
		catch (SocketException ex) {
			return true;
		}
	}

	@Override
	public void close() throws IOException {
		this.socket.close();
	}

	record Reply(int status, String body, boolean keepAlive) {
	}

}
