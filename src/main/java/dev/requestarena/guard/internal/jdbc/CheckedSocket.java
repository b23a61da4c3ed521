package dev.requestarena.guard.internal.jdbc;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.net.Socket;

import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.guard.internal.proxy.Forwarders;
import dev.requestarena.memory.LimitException;

/**
 * A driver's socket, whose reads are checkpoints during a query. TLS is layered over it,
 * and so reads through it too.
 */
abstract class CheckedSocket extends Socket {

	private static final MethodHandle NEW = Forwarders.complete(MethodHandles.lookup());

	final Socket target;

	CheckedSocket(Socket target) {
		this.target = target;
	}

	static Socket of(Socket target) throws IOException {
		try {
			return (CheckedSocket) NEW.invokeExact(target);
		}
		catch (Throwable ex) {
			target.close();
			throw new IOException("Cannot put the heap guard on a socket", ex);
		}
	}

	@Override
	public InputStream getInputStream() throws IOException {
		return new FilterInputStream(this.target.getInputStream()) {
			@Override
			public int read(byte[] bytes, int offset, int length) throws IOException {
				int count = this.in.read(bytes, offset, length);
				try {
					Checkpoints.received(Math.max(count, 0));
				}
				catch (LimitException stop) {
					// A driver gives a connection up only for an IOException.
					CheckedSocket.this.target.close();
					throw new IOException("The heap guard stopped this query", stop);
				}
				return count;
			}
		};
	}

}
