# The public names. Each is imported when it is first used.
from .channels.alignment import (
    Confusion as Confusion,
    ball_size as ball_size,
    confusion as confusion,
    explain as explain,
)
from .channels.applying import apply as apply
from .channels.definition import (
    Burst as Burst,
    Channel as Channel,
    Event as Event,
    ball as ball,
    reverse_ball as reverse_ball,
)
from .channels.noise import corrupt as corrupt
from .channels.user_rules import Rule as Rule
from .codecs.base import Codec as Codec
from .codecs.files import corrupt_file as corrupt_file, decode_file as decode_file, encode_file as encode_file
from .codecs.reed_solomon import ReedSolomonCosets as ReedSolomonCosets
from .codecs.registry import CODECS as CODECS, codec as codec
from .constructions.matrix import MatrixSketcher as MatrixSketcher
from .constructions.regular import (
    FirstRowEncoder as FirstRowEncoder,
    RegularEncoder as RegularEncoder,
    count_regular as count_regular,
    is_regular as is_regular,
)
from .constructions.separators import Separator as Separator
from .constructions.syndrome import Sketcher as Sketcher
from .errors import (
    DecodeError as DecodeError,
    EncodeError as EncodeError,
    InputError as InputError,
    LimitError as LimitError,
)

__version__: str
