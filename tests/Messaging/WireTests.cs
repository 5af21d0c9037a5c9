using System.Buffers.Binary;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Tests.Messaging;

public sealed class WireTests
{
    [Theory]
    [InlineData("amqp://u:p@one", "amqp://u:p@one/")]
    [InlineData("amqp://u:p,q;r@one:5673/v%2F", "amqp://u:p,q;r@one:5673/v%2F")]
    [InlineData("amqps://u:p@one, two:1,[::1]/v", "amqps://u:p@one/v amqps://u:p@two:1/v amqps://u:p@[::1]/v")]
    [InlineData("amqp://one,two?channel_max=9", "amqp://one/?channel_max=9 amqp://two/?channel_max=9")]
    [InlineData("amqp://u:p@one/v, amqp://u:p@two/v", "amqp://u:p@one/v amqp://u:p@two/v")]
    public void An_address_names_one_node_or_several(string address, string nodes) =>
        Assert.Equal(nodes.Split(' '), Broker.ReadAddress(address).Select(node => node.AbsoluteUri));

    [Theory]
    [InlineData("one,two")]
    [InlineData("http://one")]
    [InlineData("amqp://u:secret@one,,two")]
    [InlineData("amqp://u:secret@one:port")]
    [InlineData("amqp://u:secret@one/v/w")]
    public void A_wrong_address_is_refused_without_its_password(string address) =>
        Assert.DoesNotContain("secret", Assert.Throws<UserException>(() => Broker.ReadAddress(address)).Message);

    [Fact]
    public void Only_the_property_flags_are_erased_wherever_the_stream_is_cut()
    {
        var random = new Random(1);
        List<byte> sent = [];
        List<byte> expected = [];
        for (var count = 0; count < 2000; count++)
        {
            var type = random.GetItems<byte>([1, 2, 3, 8], 1)[0];
            var payloadSize = (type == 2 ? 14 : 0) + random.Next(random.Next(2) == 0 ? 16 : 600);
            var frame = new byte[7 + payloadSize + 1];
            random.NextBytes(frame);
            frame[0] = type;
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(3), payloadSize);
            sent.AddRange(frame);
            if (type == 2)
            {
                frame.AsSpan(19, 2).Clear();
            }

            expected.AddRange(frame);
        }

        var (bytes, eraser) = (sent.ToArray(), new PropertyEraser());
        var rest = bytes.AsSpan();
        while (!rest.IsEmpty)
        {
            var size = Math.Min(rest.Length, random.Next(random.Next(2) == 0 ? 5 : 900));
            eraser.Pass(rest[..size]);
            rest = rest[size..];
        }

        Assert.Equal(expected, bytes);
    }
}
