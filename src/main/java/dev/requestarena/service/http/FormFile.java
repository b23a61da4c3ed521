package dev.requestarena.service.http;

import java.io.IOException;
import java.io.InputStream;

import dev.requestarena.service.csv.BulkInputStream;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.UnreadableException;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.apache.tomcat.util.http.fileupload.FileItemStream;
import org.apache.tomcat.util.http.fileupload.FileUpload;
import org.apache.tomcat.util.http.fileupload.FileUploadException;
import org.apache.tomcat.util.http.fileupload.MultipartStream.MalformedStreamException;
import org.apache.tomcat.util.http.fileupload.UploadContext;
import org.jspecify.annotations.Nullable;

/**
 * Streams the one part of a multipart form, with Tomcat's parser. Any other part is
 * refused, since to ignore a second file or a parameter would give a wrong answer.
 */
final class FormFile extends BulkInputStream {

	private final FileItemIterator parts;

	private final FileItemStream part;

	private final InputStream content;

	private boolean ended;

	FormFile(@Nullable String contentType, InputStream body) throws IOException {
		try {
			this.parts = new FileUpload().getItemIterator(new Body(contentType, body));
			if (!this.parts.hasNext()) {
				throw TableException.badParameter("The form has no file. Send one, as curl -F file=@table.csv does.");
			}
			this.part = this.parts.next();
			if (this.part.isFormField() && !"file".equals(this.part.getFieldName())) {
				throw unwanted(this.part);
			}
			this.content = this.part.openStream();
		}
		catch (FileUploadException | MalformedStreamException | IllegalArgumentException ex) {
			throw malformed();
		}
		catch (UnreadableException ex) {
			throw ex.at(1);
		}
	}

	@Nullable String contentType() {
		return this.part.getContentType();
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		if (this.ended) {
			return -1;
		}
		try {
			int read = this.content.read(target, offset, length);
			this.ended = read < 0;
			if (this.ended && this.parts.hasNext()) {
				throw unwanted(this.parts.next());
			}
			return read;
		}
		catch (FileUploadException | MalformedStreamException | IllegalArgumentException ex) {
			throw malformed();
		}
	}

	private static TableException unwanted(FileItemStream part) {
		return TableException.badParameter("The form's part " + TableException.quote(part.getFieldName())
				+ " is not expected. Send one file and nothing else, and put parameters in the URL.");
	}

	private static TableException malformed() {
		return TableException.badParameter("The multipart form is malformed or cut short. "
				+ "Send it again with its boundary, or send the file itself as the body.");
	}

	private record Body(@Nullable String type, InputStream stream) implements UploadContext {

		@Override
		public String getCharacterEncoding() {
			return "UTF-8";
		}

		@Override
		public @Nullable String getContentType() {
			return this.type;
		}

		@Override
		public InputStream getInputStream() {
			return this.stream;
		}

		@Override
		public long contentLength() {
			return -1;
		}

	}

}
