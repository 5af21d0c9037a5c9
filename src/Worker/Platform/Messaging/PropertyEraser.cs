namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Makes every incoming message say that it has no properties. The AMQP client parses them before it hands a message
/// over, and drops the connection at one that it cannot parse, such as a header with the decimal 1e-30. That message
/// would then come first on every later connection. Only bodies matter here.
/// </summary>
/// <remarks>
/// A frame of AMQP 0-9-1 is its type (1 byte), its channel (2), its payload's size (4), the payload and an end mark
/// (1). A content header's payload is a class (2), a weight (2), the body's size (8), two bytes of flags that say which
/// properties follow, and those properties.
/// </remarks>
internal sealed class PropertyEraser
{
    private const byte ContentHeader = 2;
    private const int SizeAt = 3;
    private const int PayloadAt = 7;
    private const int FlagsAt = PayloadAt + 12;
    private const int PropertiesAt = FlagsAt + 2;

    private byte _type;
    private long _payloadSize;
    private long _position;

    private long FrameSize => PayloadAt + _payloadSize + 1;

    /// <summary>Takes the next bytes from the broker, cut anywhere, and clears the flags in place.</summary>
    public void Pass(Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var passed = 1;
            if (_position < PropertiesAt)
            {
                Look(ref bytes[0]);
            }
            else
            {
                passed = (int)Math.Min(bytes.Length, FrameSize - _position);
            }

            bytes = bytes[passed..];
            _position += passed;
            if (_position == FrameSize)
            {
                (_position, _payloadSize) = (0, 0);
            }
        }
    }

    private void Look(ref byte next)
    {
        switch (_position)
        {
            case 0:
                _type = next;
                break;
            case >= SizeAt and < PayloadAt:
                _payloadSize = (_payloadSize << 8) | next;
                break;
            case >= FlagsAt when _type == ContentHeader:
                next = 0;
                break;
        }
    }
}
