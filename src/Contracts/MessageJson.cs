using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace HydrantDispatch.Contracts;

public static class MessageJson
{
    /// <summary>Options that read and write every message as it goes over the wire.</summary>
    public static JsonSerializerOptions Options { get; } = Create();

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions(JsonSerializerDefaults.Web)
        {
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }
}
