package dev.requestarena.guard.internal.jdbc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Properties;

import javax.net.SocketFactory;

import org.springframework.util.ClassUtils;

/** What a driver's {@code socketFactory} property names. The driver creates it. */
public final class CheckedSocketFactory extends SocketFactory {

	/** The property to which the application's own factory is moved. */
	static final String OWN_FACTORY = "arenaOwnSocketFactory";

	private final SocketFactory sockets;

	/** For MariaDB's driver. */
	public CheckedSocketFactory() {
		this.sockets = SocketFactory.getDefault();
	}

	/** For PostgreSQL's, whose order of constructors it follows for the application's. */
	public CheckedSocketFactory(Properties properties) throws ReflectiveOperationException {
		String own = properties.getProperty(OWN_FACTORY);
		if (own == null) {
			this.sockets = SocketFactory.getDefault();
			return;
		}
		Class<? extends SocketFactory> type = ClassUtils.forName(own, null).asSubclass(SocketFactory.class);
		if (ClassUtils.hasConstructor(type, Properties.class)) {
			this.sockets = type.getConstructor(Properties.class).newInstance(properties);
		}
		else {
			this.sockets = ClassUtils.hasConstructor(type, String.class)
					? type.getConstructor(String.class).newInstance(properties.getProperty("socketFactoryArg"))
					: type.getConstructor().newInstance();
		}
	}

	@Override
	public Socket createSocket() throws IOException {
		return CheckedSocket.of(this.sockets.createSocket());
	}

	@Override
	public Socket createSocket(String host, int port) throws IOException {
		return CheckedSocket.of(this.sockets.createSocket(host, port));
	}

	@Override
	public Socket createSocket(InetAddress host, int port) throws IOException {
		return CheckedSocket.of(this.sockets.createSocket(host, port));
	}

	@Override
	public Socket createSocket(String host, int port, InetAddress localHost, int localPort) throws IOException {
		return CheckedSocket.of(this.sockets.createSocket(host, port, localHost, localPort));
	}

	@Override
	public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) throws IOException {
		return CheckedSocket.of(this.sockets.createSocket(host, port, localHost, localPort));
	}

}
