# The public names. Each is imported when it is first used.
from .channels.alignment import Confusion as Confusion
from .channels.alignment import ball_size as ball_size
from .channels.alignment import confusion as confusion
from .channels.alignment import explain as explain
from .channels.applying import apply as apply
from .channels.definition import Burst as Burst
from .channels.definition import Channel as Channel
from .channels.definition import Event as Event
from .channels.definition import ball as ball
from .channels.definition import reverse_ball as reverse_ball
from .channels.noise import corrupt as corrupt
from .channels.user_rules import Rule as Rule
from .codecs.base import Codec as Codec
from .codecs.files import corrupt_file as corrupt_file
from .codecs.files import decode_file as decode_file
from .codecs.files import encode_file as encode_file
from .codecs.reed_solomon import ReedSolomonCosets as ReedSolomonCosets
from .codecs.registry import CODECS as CODECS
from .codecs.registry import codec as codec
from .constructions.matrix import MatrixSketcher as MatrixSketcher
from .constructions.regular import FirstRowEncoder as FirstRowEncoder
from .constructions.regular import RegularEncoder as RegularEncoder
from .constructions.regular import count_regular as count_regular
from .constructions.regular import is_regular as is_regular
from .constructions.separators import Separator as Separator
from .constructions.syndrome import Sketcher as Sketcher
from .errors import DecodeError as DecodeError
from .errors import EncodeError as EncodeError
from .errors import InputError as InputError
from .errors import LimitError as LimitError

__version__: str
