namespace Edge.Opc.Server;

internal static class Operations
{
    /// <summary>Refuses the whole request. The client is sent the status alone.</summary>
    public static OpcException Refusal(StatusCode status) => new(status, $"A request was refused with {status}.");

    /// <summary>Answers each operation of a request, or refuses a request that has none or too many.</summary>
    public static TResult[] Each<T, TResult>(T[] operations, int limit, Converter<T, TResult> answer) =>
        operations.Length == 0 ? throw Refusal(StatusCode.BadNothingToDo)
        : operations.Length > limit ? throw Refusal(StatusCode.BadTooManyOperations)
        : Array.ConvertAll(operations, answer);
}
