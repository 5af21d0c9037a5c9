namespace HydrantDispatch.Worker.Platform.Cli;

/// <summary>
/// Something that the user can put right. The message names the place and the cause, and is shown without a stack
/// trace.
/// </summary>
internal sealed class UserException(string message, Exception? inner = null) : Exception(message, inner);
