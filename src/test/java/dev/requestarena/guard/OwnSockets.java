package dev.requestarena.guard;

import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import javax.net.SocketFactory;

/** An application's own socket factory, which notes its argument and its caller. */
public class OwnSockets extends SocketFactory {

	static final List<String> USES = new CopyOnWriteArrayList<>();

	private final String argument;

	public OwnSockets(String argument) {
		this.argument = argument;
	}

	@Override
	public Socket createSocket() {
		USES.add(this.argument + ", for "
				+ StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).getCallerClass().getSimpleName());
		return new Socket();
	}

	@Override
	public Socket createSocket(String host, int port) {
		throw new UnsupportedOperationException();
	}

	@Override
	public Socket createSocket(InetAddress host, int port) {
		throw new UnsupportedOperationException();
	}

	@Override
	public Socket createSocket(String host, int port, InetAddress localHost, int localPort) {
		throw new UnsupportedOperationException();
	}

	@Override
	public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) {
		throw new UnsupportedOperationException();
	}

}
