"""What is stored. Behaviour lives in `approval.workflow`."""

from approval.models.account_events import AccountEvent
from approval.models.accounts import ApiToken, Company, Invitation, Role, Scope, User
from approval.models.analyses import Analysis
from approval.models.approvals import Approval, Extension, IssuedReport, NumberSeries, Revocation
from approval.models.audit import Audience, AuditEvent, IdempotentRequest
from approval.models.base import Permanent, StoredFile
from approval.models.comments import Comment, CommentFile, GatheredComment, GatheredFile, InternalNote, Reply
from approval.models.confirmations import Confirmation
from approval.models.designs import Artifact, Design, Revision, Run, SourceFile, State, Turn
from approval.models.feed import Delivery, FeedEntry, Webhook
from approval.models.formulas import FormulaComparison
from approval.models.held_uploads import HeldFile, HeldUpload
from approval.models.jobs import Job
from approval.models.letters import IssuedPart, Preview
from approval.models.load_records import LoadRecord, RecordAnalysis, RecordResult
from approval.models.looks import Look
from approval.models.materials import LibraryMaterial, MaterialAcceptance, MaterialCertificate
from approval.models.pages import DocumentPage, Rendering
from approval.models.place import Place
from approval.models.reports import DraftReport
from approval.models.rescreenings import Finding, Rescreening
from approval.models.restorations import Restoration
from approval.models.review import (
    AcceptedCheck,
    AcceptedWarning,
    Decision,
    Document,
    Outcome,
    Ship,
    Submission,
)
from approval.models.scratch import ScratchCopy, ScratchSolution
from approval.models.search import Mention, WordEnding
from approval.models.ships import CoveredShip, MetCondition
