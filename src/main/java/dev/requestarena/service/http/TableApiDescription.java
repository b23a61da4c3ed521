package dev.requestarena.service.http;

import java.util.List;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.servers.Server;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/**
 * Describes the endpoints, whose handlers read the request themselves and so show
 * springdoc no parameters.
 */
@Component
class TableApiDescription implements OpenApiCustomizer {

	private static final String SAMPLE = "name,state,amount\nAda,CA,54.00\nBo,NY,179.90\nCy,CA,35.70\n";

	@Override
	public void customise(OpenAPI api) {
		api.info(new Info().title("Request Arena tables")
			.version("1")
			.description("Groups and sorts a CSV file in the request's own off-heap arena. Nothing is stored."));
		api.servers(List.of(new Server().url("/")));
		api.path(TableController.AGGREGATE, new PathItem().post(aggregate()));
		api.path(TableController.SORT, new PathItem().post(sort()));
	}

	private static Operation aggregate() {
		return operation("aggregate", "Group the rows, in first-seen order or one that is given",
				"state,count,amount_sum\nCA,2,89.70\nNY,1,179.90\n",
				columns("by", "Columns to group by. With none, the file is one group.").example(List.of("state")),
				columns("sum", "Columns to add up, exactly.").example(List.of("amount")),
				columns("min", "Columns whose least number or earliest date is wanted."),
				columns("max", "Columns whose greatest number or latest date is wanted."),
				columns("mean", "Columns whose mean is wanted."),
				columns("distinct", "Columns whose different texts are counted."),
				columns("order", "Columns of the reply to sort it by, such as `amount_sum:desc`."),
				parameter("limit", of("integer"), "How many groups to return."));
	}

	private static Operation sort() {
		return operation("sort", "Sort the rows, stably", "name,state,amount\nBo,NY,179.90\nAda,CA,54.00\n",
				columns("by",
						"Columns to sort by, each with an optional `:num`, `:date` or `:text`, and `:asc` or `:desc`.")
					.required(true)
					.example(List.of("amount:num:desc")),
				parameter("limit", of("integer"), "How many rows to return.").example(2));
	}

	private static Operation operation(String id, String summary, String reply, Parameter... own) {
		Operation operation = new Operation().operationId(id).summary(summary).addTagsItem("tables");
		List.of(own).forEach(operation::addParametersItem);
		List.of(parameter("delimiter", choice("comma", "semicolon", "tab", "pipe", "space"),
				"Any but space is detected if left out."),
				parameter("charset", of("string"), "The file's encoding, such as windows-1251. Detected if left out."),
				parameter("decimal", choice("point", "comma"),
						"The decimal mark. Learnt from each column if left out."),
				parameter("date", choice("dmy", "mdy", "ymd"),
						"Whether the day, the month or a short year is first. The first two are learnt from each column."),
				columns("missing", "Further texts or numbers that stand for no value."),
				parameter("header", of("integer"),
						"The line that the header is on, from 1, or 0 for none: columns then go by number. Detected if left out."),
				parameter("skip", of("integer"), "Rows under the header to leave out."),
				parameter("footer", of("integer"), "Lines at the end to leave out. 0 also means totals=data."),
				parameter("totals", choice("data"), "Count a row although it is the sum of others."),
				parameter("comment", of("string"), "Leave out lines that start with this."),
				parameter("quote", choice("double", "none"), "With none, quotes are text."),
				parameter("escape", choice("backslash"),
						"A backslash makes text of a quote, a delimiter or a line end."),
				parameter("ragged", of("boolean"), "Accept rows that omit or add empty fields at their end."),
				parameter("spreadsheet", of("boolean"), "Add a byte-order mark, and neutralise formulas."))
			.forEach(operation::addParametersItem);
		Content upload = new Content().addMediaType("text/csv", new MediaType().schema(of("string")).example(SAMPLE))
			.addMediaType("multipart/form-data",
					new MediaType().schema(of("object").addProperty("file", of("string").format("binary"))));
		Content table = new Content().addMediaType("text/csv", new MediaType().schema(of("string")).example(reply))
			.addMediaType("application/json", new MediaType().schema(of("array").items(of("object"))));
		return operation.requestBody(new RequestBody().required(true).content(upload))
			.responses(new ApiResponses().addApiResponse("200", new ApiResponse().description("The table")
				.content(table)
				.addHeaderObject(ReadingHeaders.READ_AS, new Header().schema(of("string"))
					.description(
							"How the file was read, as an RFC 9651 dictionary: charset, delimiter, header, rows, left-out, columns and any doubts."))
				.addHeaderObject(ReadingHeaders.SORTED_AS_TEXT, new Header().schema(of("string"))
					.description(
							"Keys of mostly digits that were sorted as text, each with the cell that made it so.")))
				.addApiResponse("400", problem("A bad parameter or an unknown column"))
				.addApiResponse("413", problem("Over the upload limit, or the request's memory limit"))
				.addApiResponse("415", problem("A Content-Encoding other than gzip"))
				.addApiResponse("422", problem("A malformed or ambiguous file or cell"))
				.addApiResponse("503", problem("No memory is free; retry after Retry-After")));
	}

	private static ApiResponse problem(String description) {
		Schema<?> problem = of("object");
		for (String name : List.of("title", "detail", "column")) {
			problem.addProperty(name, of("string"));
		}
		for (String name : List.of("status", "line", "limitBytes", "usedBytes", "requestedBytes")) {
			problem.addProperty(name, of("integer"));
		}
		problem.addProperty("columns", of("array").items(of("string")));
		problem.addProperty("rows", of("array").items(of("array").items(of("string"))));
		return new ApiResponse().description(description)
			.content(new Content().addMediaType("application/problem+json", new MediaType().schema(problem)));
	}

	private static Parameter columns(String name, String description) {
		return parameter(name, of("array").items(of("string")), description);
	}

	private static Parameter parameter(String name, Schema<?> schema, String description) {
		return new QueryParameter().name(name).schema(schema).description(description);
	}

	private static Schema<String> choice(String... values) {
		Schema<String> schema = of("string");
		schema.setEnum(List.of(values));
		return schema;
	}

	private static Schema<String> of(String type) {
		Schema<String> schema = new Schema<>();
		schema.addType(type);
		return schema;
	}

}
