using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <param name="Response">Null if the request failed, or its response could not be read.</param>
internal readonly record struct Answer(uint RequestId, StatusCode Status, UaTime ServerTime = default, IResponse? Response = null)
{
    /// <summary>A message that verified but cannot be decoded fails its own request, and no other.</summary>
    public static Answer Decode(ReceivedMessage message)
    {
        try
        {
            var reader = new UaReader(message.Body);
            if (message.Aborted)
            {
                return new(message.RequestId, reader.Read<StatusCode>());
            }

            var (encoding, header) = (reader.ReadNodeId(), reader.Read<ResponseHeader>());
            reader.Borrow = encoding == Codec<PublishResponse>.EncodingId;
            return new(message.RequestId, header.Result, header.Timestamp, header.Result.IsBad ? null : Messages.Read<IResponse>(encoding, reader));
        }
        catch (OpcException e)
        {
            return new(message.RequestId, e.Status);
        }
    }

    public TResponse Expect<TResponse>(IRequest<TResponse> request)
        where TResponse : IResponse =>
        Response is TResponse response ? response : throw Explain.Refusal(request, Status.IsBad ? Status : StatusCode.BadUnknownResponse);
}
